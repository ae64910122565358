package dev.ringbuffer.journal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.EventRing;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Unreadable;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One sequence of events, with a cursor for each group. The {@link Store} has the events, and the {@link Readers} know
 * who has read them. As with the Disruptor's gating sequences, a stage is only a group whose gate is another's cursor.
 *
 * <pre>
 *    oldest kept     mail         db                      end
 *        |        fin.  taken  fin.  taken                 |
 *        v         v     v      v     v                    v
 *        | e | e | e | e | e | e | e | e | e | e | e | e | - | . | . |      - claimed, not yet stored
 *                  |&lt;--------------- size ----------------&gt;|
 * </pre>
 *
 * <p><b>Invariant.</b> For each group, {@code finished <= taken <= end}, and it takes only what its leaders have
 * finished. The last {@code capacity} events are kept, unless they were cleared. A rejecting journal holds
 * {@code end <= finished + capacity} for every group; an overwriting one moves a lapped group on, and counts its gap.
 *
 * <p><b>Linearization.</b> A write takes effect at one CAS: on the tail if the journal rejects, and on the slot if it
 * overwrites. It is refused when it reads a finished position that is {@code capacity} behind a tail that it read
 * before. A take has effect when it moves the group's cursor or, if the journal overwrites, when it loads the slot,
 * both under the group's lock. A {@code read} gets each event at the load of its slot, and is not atomic as a whole.
 *
 * <p><b>Progress.</b> In memory, writers are lock-free: they take no lock, wait for no reader, and retry only because
 * another write succeeded. On a rejecting journal they allocate nothing, and whoever reaches a claimed slot waits for
 * that writer's stores, which not even a full stack or heap prevents. A {@code read} takes no lock. The loops of a
 * group share its lock, for the copying of references; a gap, the counts and clearing take the locks of all groups.
 */
sealed class JournalRing<E> extends EventRing<E> implements Journal<E>, Groups permits FileJournal {

    private final Mode mode;
    final Readers readers;
    private final Store store;
    private final Ids ids;

    JournalRing(String name, Mode mode, Store store) {
        this(name, mode, store, new Ids(), 0);
    }

    /** The ring's own arrivals are for those who {@link #read}. The events from {@code start} on are unfinished. */
    JournalRing(String name, Mode mode, Store store, Ids ids, long start) {
        super(name, mode.label(), store.capacity, Waiters.fenced(), Waiters.unfenced());
        this.mode = mode;
        this.store = store;
        this.readers = new Readers(this, store, start);
        this.ids = ids;
    }

    @Override
    protected boolean tryOffer(Object item) {
        if (store.append(item, readers)) {
            readers.signalWrite();
            arrivals().signal();
            return true;
        }
        if (!store.overwrites() && !isClosed()) {
            notePeak(sizeWhenFull());
        }
        return false;
    }

    int sizeWhenFull() {
        return capacity;
    }

    /** A poll has passed over an event that could not be decoded. */
    void discardedUnreadable(Throwable error) {}

    @Override
    public Slice<E> read(@Nullable String after, int limit) {
        Checks.limit(limit);
        long given = after == null ? Ids.UNKNOWN : ids.positionOf(after);
        long end = store.end();
        boolean known = given != Ids.UNKNOWN && given <= end;
        long position = Math.max(known ? given : 0, store.oldestAt(end));
        List<Entry<E>> entries = new ArrayList<>();
        for (int round = 0; position < end && (entries.size() < limit || (entries.isEmpty() && store.isDurable())); ) {
            Object item = store.itemAt(position);
            if (item instanceof Unreadable || store.holes.has(position)) { // as good as gone
                if (!entries.isEmpty()) {
                    break;
                }
                position++;
            } else if (item != null) {
                if (limit == 0 || store.isEnoughForOneRead(position - entries.size(), position)) {
                    break;
                }
                entries.add(new Entry<>(ids.of(++position), eventOf(item)));
            } else if (position >= store.oldest()) { // its writer has claimed the slot and not yet stored
                Backoff.awaitSleeper(round++);
            } else if (entries.isEmpty()) {
                end = store.end();
                position = store.oldestAt(end);
            } else {
                break; // writers have overtaken us, and the next read reports the gap
            }
        }
        long missed = known ? position - entries.size() - given : 0;
        return new Slice<>(List.copyOf(entries), ids.of(position), missed, after != null && !known);
    }

    @Override
    public Slice<E> read(@Nullable String after, int limit, Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        Slice<E> slice = read(after, limit);
        if (!slice.entries().isEmpty() || slice.missed() > 0 || slice.reset()) {
            return slice;
        }
        long position = ids.positionOf(slice.next());
        arrivals().await(() -> store.end() > position || isClosed(), System.nanoTime(), nanos);
        return read(slice.next(), limit);
    }

    @Override
    public String end() {
        return ids.of(store.end());
    }

    Reader polled() {
        return readers.get(DEFAULT);
    }

    @Override
    public Feed feed() {
        return polled();
    }

    @Override
    protected @Nullable Object pollItem() {
        return polled().poll();
    }

    @Override
    protected @Nullable Object pollItemIf(Predicate<Object> test) {
        return polled().takeIf(test, new Hand());
    }

    @Override
    protected int drainItems(Consumer<Object> sink, int limit) {
        return pollEach(sink, Math.min(limit, capacity));
    }

    @Override
    protected @Nullable E peek() {
        List<Object> seen = new ArrayList<>();
        Object unused = pollItemIf(item -> !seen.add(item));
        return seen.isEmpty() ? null : eventOf(seen.get(seen.size() - 1));
    }

    @Override
    public boolean isEmpty() {
        return polled().isEmpty();
    }

    @Override
    protected Waiters arrivalsForPolls() {
        return polled().arrivals();
    }

    @Override
    protected List<Object> copy(int newest, int limit) {
        List<Object> items = new ArrayList<>();
        long end = store.end();
        for (long at = Math.max(Math.max(readers.getAsLong(), store.oldestAt(end)), end - newest);
                at < end && items.size() < limit;
                at++) {
            Object item = store.itemAt(at);
            if (item != null && !(item instanceof Unreadable)) {
                items.add(item);
            }
        }
        return items;
    }

    @Override
    protected boolean hasRoom() {
        return store.overwrites() || store.end() < readers.getAsLong() + capacity;
    }

    /** Only a group that is itself in the way has a say. */
    @Override
    protected @Nullable String whyNoRoomWillCome() {
        for (Reader reader : readers.now()) {
            String why = reader.whyNoRoomWillCome.get();
            if (why != null && isInTheWay(Math.max(reader.progress.finished(), store.clearedUpTo()))) {
                return why;
            }
        }
        return null;
    }

    /** Whether a group at this position keeps a writer waiting. */
    boolean isInTheWay(long finished) {
        return store.end() - finished >= capacity;
    }

    @Override
    public int clear() {
        Reader[] groups = readers.now();
        long[] before = Stream.of(groups)
                .mapToLong(group -> readers.standingOf(group).discarded())
                .toArray();
        long most = discardUpTo(store.end());
        for (int i = 0; i < groups.length; i++) { // the group that lost most stands for all
            int setAside = groups[i].dropSetAside.get().size();
            most = Math.max(most, readers.standingOf(groups[i]).discarded() - before[i] + setAside);
        }
        return (int) most;
    }

    @Override
    public boolean discardOldest() {
        return readers.discardNext(polled(), any -> true);
    }

    /** A claimed slot must not become free before its writer has stored, unless no other writer can claim it. */
    private long discardUpTo(long end) {
        for (long at = Math.max(readers.getAsLong(), store.oldest()); at < end && !isClosed(); at++) {
            for (int round = 0; isBeingStored(at) && !isClosed(); round++) {
                Backoff.awaitSleeper(round);
            }
        }
        return readers.discardUpTo(end);
    }

    private boolean isBeingStored(long position) {
        return !store.isDurable() && !store.has(position) && position >= store.oldest();
    }

    @Override
    protected void seal() {
        store.seal();
    }

    @Override
    public void close() {
        super.close();
        readers.wakeAll();
    }

    @Override
    public int size() {
        long end = store.end(); // first, so that a caller that stalls in between reads too little, never too much
        return (int) Math.max(0, store.eventsBetween(Math.max(readers.getAsLong(), store.oldestAt(end)), end));
    }

    @Override
    public RingStats stats() {
        Readers.Counts counts = readers.counts();
        return new RingStats(
                capacity,
                counts.size(),
                notePeak(counts.overwritten() > 0 ? sizeWhenFull() : counts.size()),
                Math.max((double) counts.size() / capacity, store.shareFrom(readers.getAsLong())),
                counts.accepted(),
                rejected(),
                counts.consumed(),
                counts.overwritten(),
                counts.discarded());
    }

    void sampleSize(long size) {
        notePeak(Math.min(size, capacity));
    }

    long overflows() {
        return refusalsAndWaits() + readers.counts().overwritten();
    }

    @Override
    protected long accepted() {
        return store.end();
    }

    @Override
    public boolean overwrites() {
        return store.overwrites();
    }

    @Override
    public Mode mode() {
        return mode;
    }

    @Override
    public Journal<E> another(String name) {
        JournalRing<E> journal = new JournalRing<>(name, mode, Store.inMemory(capacity, overwrites()));
        journal.carryAs(this);
        return journal;
    }

    @Override
    public Source join(String group, List<String> after) {
        Reader reader = readers.join(group, after);
        return () -> reader;
    }

    @Override
    public void dropDefault() {
        readers.drop(readers.get(DEFAULT));
    }

    @Override
    public void settle() {}

    @Override
    public boolean hasDefault() {
        return readers.find(DEFAULT) != null;
    }

    @Override
    public Standing standingOf(String group) {
        return readers.standingOf(readers.get(group));
    }
}
