package dev.ringbuffer;

import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Departures;
import dev.ringbuffer.internal.Model;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the object rings share: waiting, clearing, eviction, the counts and the feed. Subclasses hold the algorithms, and
 * see only items; this class turns events into items and back.
 */
abstract class ObjectRing<E> extends AbstractRing implements Ring<E>, Snapshots, Oldest, Model {

    record Spec<E>(
            String name,
            Mode mode,
            @Nullable WhenFull whenFull,
            int capacity,
            boolean singleProducer,
            Consumer<? super E> onEvict,
            @Nullable Function<? super E, ?> keys) {}

    static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private static final int SIZE_ATTEMPTS = 3;

    /** Stands for an event whose writer claimed its slot and, for all we can tell, will never store. */
    static final Object HOLE = new Object();

    final int capacity;
    final boolean singleProducer;

    /** Writers that wait for room. */
    final Waiters room;

    private final Mode mode;
    private final Spec<E> spec;
    private final AtomicBoolean evictFailureLogged = new AtomicBoolean();
    private final AtomicBoolean writing = new AtomicBoolean();
    private final Departures departures = new Departures();
    private volatile Supplier<@Nullable String> readersVerdict = () -> null;

    ObjectRing(Spec<E> spec, Waiters arrivals, Waiters room) {
        super(spec.name(), spec.mode().label(), arrivals);
        this.mode = spec.mode();
        this.spec = spec;
        this.capacity = spec.capacity();
        this.singleProducer = spec.singleProducer();

        this.room = room;
    }

    /** Adds the item unless the ring is full or closed. Counts no rejection: the caller may try again. */
    abstract boolean tryOffer(Object item);

    abstract @Nullable Object pollItem();

    /** As {@link Oldest#pollIf}. */
    abstract @Nullable Object pollItemIf(Predicate<Object> test);

    abstract int drainItems(Consumer<Object> sink, int limit);

    /** As {@link Feed#take}. A loop paces itself by its wait strategy, so this never trails the writers. */
    abstract int take(Hand hand, int limit);

    /** Whether a write would find room. Reads what readers publish before they signal {@link #room}. */
    abstract boolean hasRoom();

    boolean hasRoomFor(Object item) {
        return hasRoom();
    }

    /** Makes every later write fail. */
    abstract void seal();

    /** Events that left through {@code poll} or {@code drain}, which includes those that were cleared. */
    abstract long taken();

    /** At most {@code limit} items, from the first of the {@code newest} on, without consuming them. */
    abstract List<Object> copy(int newest, int limit);

    /** As {@link #pollItem}, to clear a closed ring: it waits for no thread for long, and may return {@link #HOLE}. */
    @Nullable
    Object pollClosed() {
        return pollItem();
    }

    final Object itemOf(E event) {
        Objects.requireNonNull(event, "event");
        return carriesContext() ? new Envelope(event, writersContext()) : event;
    }

    /** Asks the ring and not the item, whose memory a reader may never need to touch. */
    @SuppressWarnings("unchecked")
    private E eventOf(Object item) {
        return (E) (carriesContext() ? Envelope.open(item) : item);
    }

    @Override
    public final Mode mode() {
        return mode;
    }

    @Override
    public boolean offer(E event) {
        return tryOffer(itemOf(event)) || countRejected();
    }

    @Override
    public boolean offer(E event, Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        return offerItem(itemOf(event), nanos);
    }

    final boolean offerItem(Object item, long nanos) throws InterruptedException {
        return tryOffer(item) || offerWhenRoom(item, nanos);
    }

    @Override
    public void put(E event) throws InterruptedException {
        putItem(itemOf(event));
    }

    final void putItem(Object item) throws InterruptedException {
        if (!tryOffer(item) && !offerWhenRoom(item, Waiters.FOREVER)) {
            String reason = isClosed() ? "is closed" : "is full, and " + whyNoRoomWillCome();
            throw new IllegalStateException("Ring '" + name() + "' " + reason);
        }
    }

    private boolean offerWhenRoom(Object item, long nanos) throws InterruptedException {
        countWait();
        BooleanSupplier hopeless = () -> isClosed() || (nanos == Waiters.FOREVER && whyNoRoomWillCome() != null);
        long start = System.nanoTime();
        try {
            while (!hopeless.getAsBoolean()
                    && room.await(() -> hasRoomFor(item) || hopeless.getAsBoolean(), start, nanos)) {
                if (tryOffer(item)) {
                    return true;
                }
            }
        } catch (InterruptedException e) {
            countRejected();
            throw e;
        }
        return countRejected();
    }

    /** Why the calling thread would wait for room forever, or null if it would not. */
    @Nullable
    String whyNoRoomWillCome() {
        return readersVerdict.get();
    }

    @Override
    public final @Nullable E poll() {
        Object item = pollItem();
        return item == null ? null : eventOf(item);
    }

    @Override
    public final @Nullable E poll(Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        Object item = pollWithin(0);
        if (item == null) {
            item = pollOnArrival(nanos);
        }
        return item == null ? null : eventOf(item);
    }

    private @Nullable Object pollOnArrival(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        while (arrivals().await(() -> !isEmpty() || isClosed(), start, nanos)) {
            boolean wasClosed = isClosed(); // read first: only then does an empty ring stay empty
            Object item = pollWithin(Waiters.remaining(start, nanos));
            if (item != null || wasClosed) {
                return item;
            }
        }
        return null;
    }

    @Override
    public final @Nullable Object pollIf(Predicate<Object> test) {
        Object item = pollItemIf(oldest -> test.test(eventOf(oldest)));
        return item == null ? null : eventOf(item);
    }

    /** Like {@link #pollItem()}, but waits no longer than {@code nanos} for its turn among readers. */
    @Nullable
    Object pollWithin(long nanos) throws InterruptedException {
        return pollItem();
    }

    @Override
    @SuppressWarnings("unchecked")
    public final int drain(Consumer<? super E> sink, int limit) {
        Checks.drain(sink, limit);
        return drainItems(carriesContext() ? item -> sink.accept(eventOf(item)) : (Consumer<Object>) sink, limit);
    }

    /** Polls until the ring is empty or {@code limit} items have gone to the sink. */
    final int pollEach(Consumer<Object> sink, long limit) {
        int count = 0;
        for (Object item; count < limit && (item = pollItem()) != null; count++) {
            sink.accept(item);
        }
        return count;
    }

    @Override
    public final List<E> snapshot() {
        return newest(capacity);
    }

    @Override
    @SuppressWarnings("unchecked")
    public final List<E> newest(int limit) {
        List<Object> events = copy(Math.min(limit, capacity), capacity);
        events.replaceAll(this::eventOf);
        return (List<E>) events;
    }

    final @Nullable E peek() {
        for (int round = 0; !isEmpty(); round++) {
            List<Object> first = copy(capacity, 1);
            if (!first.isEmpty()) {
                return eventOf(first.get(0));
            }
            Backoff.awaitPeer(round);
        }
        return null;
    }

    @Override
    public final int clear() {
        BooleanSupplier allGone = markDepartures(); // so that busy writers cannot keep this call going
        int cleared = 0;
        while (!allGone.getAsBoolean()) {
            Object item = departures.discard(isClosed() ? this::pollClosed : this::pollItem);
            if (item == null) {
                break;
            }
            cleared++;
            if (!HOLE.equals(item)) {
                evict(item);
            }
        }
        List<Object> setAside = dropSetAside();
        setAside.forEach(this::evict);
        return cleared + setAside.size();
    }

    /** A condition that comes true when all that is inside now has left. */
    BooleanSupplier markDepartures() {
        long end = accepted();
        return () -> taken() + overwritten() >= end;
    }

    @Override
    public final boolean discardOldest() {
        Object item = departures.discard(() -> pollItemIf(any -> true));
        if (item != null) {
            evict(item);
        }
        return item != null;
    }

    final void evict(Object item) {
        try {
            spec.onEvict().accept(eventOf(item));
        } catch (Throwable e) {
            if (!evictFailureLogged.getAndSet(true)) {
                String message = "onEvict of ring '" + name() + "' threw. Later failures are not logged.";
                System.getLogger(Ring.class.getName()).log(System.Logger.Level.WARNING, message, e);
            }
        }
    }

    @Override
    public final void close() {
        seal();
        markClosed();
        room.wakeAll();
    }

    @Override
    public int size() {
        // The departures are read after the arrivals, so a caller that stalls in between reads too little, never too
        // much.
        long size = 0;
        for (int attempt = 0; attempt < SIZE_ATTEMPTS; attempt++) {
            long before = taken() + overwritten();
            long accepted = accepted();
            long after = taken() + overwritten();
            size = Math.max(size, accepted - after);
            if (before == after) {
                break;
            }
        }
        return (int) Math.min(capacity, size);
    }

    @Override
    public final int capacity() {
        return capacity;
    }

    @Override
    public final RingStats stats() {
        long accepted = accepted();
        int size = size();
        long overwritten = overwritten();
        long peak = notePeak(overwritten > 0 && overwrites() ? capacity : size);
        return new RingStats(
                capacity,
                size,
                peak,
                (double) size / capacity,
                accepted,
                rejected(),
                departures.consumed(taken()),
                overwritten,
                departures.discarded());
    }

    @Override
    public final BlockingQueue<E> asQueue() {
        return new RingQueue<>(this);
    }

    @Override
    public Feed feed() {
        return new ObjectFeed();
    }

    @Override
    public final Ring<E> another(String name) {
        ObjectRing<E> ring = RingAlgorithms.of(
                new Spec<>(name, spec.mode(), spec.whenFull(), capacity, false, spec.onEvict(), spec.keys()));
        ring.carryAs(this);
        return ring;
    }

    /** For {@code assert} around a write: false if a promised single producer meets another. */
    final boolean enterWrite() {
        return !singleProducer || writing.compareAndSet(false, true);
    }

    final boolean leaveWrite() {
        if (singleProducer) {
            writing.set(false);
        }
        return true;
    }

    final String twoWriters() {
        return "Ring '" + name() + "' was built with singleProducer(true), but two threads wrote to it at once";
    }

    class ObjectFeed extends OnlyFeed {

        @Override
        public int take(Hand hand, int limit) {
            return ObjectRing.this.take(hand, limit);
        }

        @Override
        public long position() {
            return taken() + overwritten();
        }

        @Override
        public int capacity() {
            return capacity;
        }

        @Override
        public void failEndlessWaits(Supplier<@Nullable String> whyNoRoomWillCome) {
            readersVerdict = whyNoRoomWillCome;
            room.wakeAll();
        }
    }
}
