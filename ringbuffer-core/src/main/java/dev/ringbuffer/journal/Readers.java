package dev.ringbuffer.journal;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups of one journal, and the counts that concern them all.
 *
 * <p><b>Invariant.</b> When one group passes events that it will never get, every group does, under the locks of all.
 * So no event is counted twice: from the slowest group's position up to there, each is one that some group lost.
 */
final class Readers implements LongSupplier {

    /** The journal's counts at one moment. */
    record Counts(long accepted, long size, long overwritten, long discarded) {

        long consumed() {
            return accepted - size - overwritten - discarded;
        }
    }

    final JournalRing<?> ring;

    private final Store store;

    @SuppressWarnings("VolatileArray")
    private volatile Reader[] readers;

    /** Of the groups that come after no other. */
    @SuppressWarnings("VolatileArray")
    private volatile Waiters[] firstToHear;

    // Under the locks of all groups.
    private long overwritten;
    private long discarded;
    private long passed;
    private long settled;

    /** Where the count of accepted events begins. It is 0 in memory. */
    private long origin;

    /** The least position that it has counted. */
    private long start;

    /**
     * Events that one group has discarded. The ring counts each when the others are done with it, unless they lose it.
     */
    private final NavigableSet<Long> skipped = new TreeSet<>();

    private volatile int stages = 1;

    /** The events from {@code start} on are unfinished, and count as accepted. */
    Readers(JournalRing<?> ring, Store store, long start) {
        this.ring = ring;
        this.store = store;
        this.readers = new Reader[] {new Reader(Groups.DEFAULT, this, store)};
        this.firstToHear = new Waiters[] {readers[0].arrivals()};
        this.origin = start;
        this.start = start;
        this.settled = start;
        this.passed = start;
        this.discarded = store.holes.between(start, Long.MAX_VALUE);
        readers[0].countsFrom = start;
        readers[0].discarded = discarded;
        readers[0].progress.moveTo(start);
    }

    Reader[] now() {
        return readers;
    }

    @Nullable
    Reader find(String group) {
        for (Reader reader : readers) {
            if (reader.group.equals(group)) {
                return reader;
            }
        }
        return null;
    }

    Reader get(String group) {
        Reader reader = find(group);
        if (reader == null) {
            throw new IllegalStateException("Ring '%s' has no group '%s'. Its groups are %s"
                    .formatted(
                            ring.name(),
                            group,
                            Stream.of(readers).map(each -> each.group).toList()));
        }
        return reader;
    }

    /** The oldest position that some group has yet to finish, and that has not been cleared. */
    @Override
    public long getAsLong() {
        while (true) {
            Reader[] seen = readers;
            long least = leastFinished(seen);
            if (seen == readers) { // or else a group has joined, perhaps behind those
                return Math.max(least, store.clearedUpTo());
            }
        }
    }

    static long leastFinished(Reader[] readers) {
        long least = Long.MAX_VALUE;
        for (Reader reader : readers) {
            least = Math.min(least, reader.progress.finished());
        }
        return least;
    }

    /** The length of the longest chain of groups. */
    int stages() {
        return stages;
    }

    void signalWrite() {
        for (Waiters group : firstToHear) {
            group.signal();
        }
    }

    void wakeAll() {
        for (Reader reader : readers) {
            reader.arrivals().wakeAll();
        }
    }

    void sampleSize(long size) {
        ring.sampleSize(size);
    }

    /** Runs {@code work} under the locks of all groups. This object's comes first, and keeps the groups the same. */
    synchronized <T> T locked(Supplier<T> work) {
        return locked(readers, 0, work);
    }

    private static <T> T locked(Reader[] groups, int next, Supplier<T> work) {
        if (next == groups.length) {
            return work.get();
        }
        synchronized (groups[next].progress) {
            return locked(groups, next + 1, work);
        }
    }

    /** All before {@code position} is gone. Under the locks. */
    void countAsMissedUpTo(long position) {
        passUpTo(position, true);
    }

    /** Returns how many events the slowest group passed. Cut short by a full stack, it still counts none twice. */
    private long passUpTo(long position, boolean missed) {
        long from = position;
        for (Reader reader : readers) {
            from = Math.min(from, Math.max(passed, reader.position()));
        }
        long count = store.eventsBetween(from, position);
        if (!skipped.isEmpty()) {
            skipped.subSet(from, position).clear();
        }
        passed = position > passed ? position : passed;
        overwritten += missed ? count : 0;
        discarded += missed ? 0 : count;
        for (Reader reader : readers) {
            if (position > reader.position()) {
                long own = store.eventsBetween(reader.position(), position);
                reader.progress.moveTo(position);
                reader.missed += missed ? own : 0;
                reader.discarded += missed ? 0 : own;
            }
        }
        return count;
    }

    /** Writers do not count what they overwrite, so whoever looks does. */
    void countMissed() {
        Counts unused = counts();
    }

    /** An event that every group has in hand or behind it, and that is no longer kept, counts as consumed. */
    Counts counts() {
        return locked(() -> {
            long end = store.end();
            countAsMissedUpTo(store.oldestAt(end));
            settled = Math.max(settled, Math.max(getAsLong(), store.oldestAt(end)));
            discarded += skipped.headSet(settled).size();
            skipped.headSet(settled).clear();
            return new Counts(end - origin, store.eventsBetween(settled, end), overwritten, discarded);
        });
    }

    Groups.Standing standingOf(Reader reader) {
        return locked(() -> {
            long end = counts().accepted + origin;
            return new Groups.Standing(
                    store.eventsBetween(reader.position(), end),
                    reader.missed,
                    reader.discarded,
                    reader.countsFrom - origin,
                    reader.repeated);
        });
    }

    /** One group alone passes over its next event, if that has such a position. Returns whether it did. */
    boolean discardNext(Reader reader, LongPredicate wanted) {
        boolean any = locked(() -> {
            countMissed();
            reader.passHoles();
            if (reader.isEmpty() || !store.has(reader.position()) || !wanted.test(reader.position())) {
                return false;
            }
            skipped.add(reader.position());
            reader.progress.moveTo(reader.position() + 1);
            reader.discarded++;
            return true;
        });
        reader.progress.signal();
        return any;
    }

    /** Keeps nothing before {@code position}, and returns how many events some group had yet to take. */
    long discardUpTo(long position) {
        long count = locked(() -> {
            countMissed();
            long waiting = passUpTo(position, false);
            store.clearUpTo(position);
            return waiting;
        });
        ring.room.signal();
        return count;
    }

    Reader join(String group, List<String> after) {
        return locked(() -> {
            Reader[] leaders = after.stream().map(this::get).toArray(Reader[]::new);
            Reader known = find(group);
            Reader reader = known != null ? known : add(group);
            reader.follow(leaders);
            rewire();
            return reader;
        });
    }

    /** Writers see it before its start is chosen, so that none can have gone by a position beyond that. */
    private Reader add(String group) {
        Reader reader = new Reader(group, this, store);
        Reader[] others = readers;
        Reader[] all = Arrays.copyOf(others, others.length + 1);
        all[others.length] = reader;
        countMissed();

        reader.discarded = discarded;
        reader.progress.moveTo(settled);
        readers = all;
        reader.progress.moveTo(Math.max(settled, leastFinished(others)));
        reader.countsFrom = origin;
        reader.missed = reader.position() - origin + store.holes.between(reader.position(), Long.MAX_VALUE) - discarded;
        return reader;
    }

    /**
     * Puts a group that has taken nothing where a file has it, or as near as is kept. What only a group that was
     * {@code absent} has yet to finish is accepted anew. Returns how many events those are. Under the locks, and between
     * two writes.
     */
    long resume(Reader reader, long left, boolean absent) {
        countMissed();
        long from = Math.max(left, store.oldest());
        long anew = absent ? store.eventsBetween(Math.min(from, settled), settled) : 0;
        if (absent) {
            long first = Math.min(left, start);
            origin -= start - first + store.eventsBetween(Math.min(Math.max(from, start), settled), settled);
            overwritten += store.eventsBetween(first, Math.min(from, start));
            discarded += store.holes.between(first, start);
            start = first;
            settled = Math.min(settled, from);
            passed = Math.min(passed, from);
        }
        reader.countsFrom = left;
        reader.missed = store.eventsBetween(left, from);
        reader.discarded = store.holes.between(left, Long.MAX_VALUE);
        reader.progress.moveTo(from);
        return anew;
    }

    /** As {@link Feed#rewind}. */
    long rewind(Reader reader, LongUnaryOperator inFlightFrom) {
        return locked(() -> {
            countMissed();
            long taken = reader.position();
            long from = Math.max(reader.progress.finished(), Math.min(taken, store.oldest()));
            reader.progress.rewindTo(from);
            reader.repeated += store.eventsBetween(from, taken) - inFlightFrom.applyAsLong(from);
            return from;
        });
    }

    /** How many holes it has counted. */
    long damaged() {
        return locked(() -> store.holes.between(start, Long.MAX_VALUE));
    }

    /** Counts an event that a group has taken, and not finished, as discarded. */
    void discardTaken(long position) {
        boolean unused = locked(() -> position >= settled && skipped.add(position));
    }

    /** Takes a group away, unless it is the only one. */
    void drop(Reader reader) {
        boolean unused = locked(() -> {
            countMissed();
            if (readers.length > 1) {
                reader.dropped = true;
                readers =
                        Stream.of(readers).filter(each -> !each.equals(reader)).toArray(Reader[]::new);
                rewire();
            }
            return reader.dropped;
        });
        reader.arrivals().wakeAll();
        ring.room.signal();
    }

    private void rewire() {
        for (Reader reader : readers) {
            reader.progress.setFollowers(
                    arrivalsOf(other -> List.of(other.leaders).contains(reader)));
        }
        stages = Stream.of(readers).mapToInt(Reader::stage).max().orElseThrow();
        firstToHear = arrivalsOf(reader -> reader.leaders.length == 0);
    }

    private Waiters[] arrivalsOf(Predicate<Reader> test) {
        return Stream.of(readers).filter(test).map(Reader::arrivals).toArray(Waiters[]::new);
    }
}
