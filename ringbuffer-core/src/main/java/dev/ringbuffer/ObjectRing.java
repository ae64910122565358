package dev.ringbuffer;

import dev.ringbuffer.internal.Departures;
import dev.ringbuffer.internal.EventRing;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Waiters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the object rings that forget an event as it is taken share: clearing, eviction, the counts and the feed.
 * Subclasses hold the algorithms.
 */
abstract class ObjectRing<E> extends EventRing<E> implements Ring<E> {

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

    /** The {@code onEvict} of a ring that was given none. */
    static final Consumer<Object> IGNORE = event -> {};

    final boolean singleProducer;
    final boolean reportsEvictions;

    private final Mode mode;
    private final Spec<E> spec;
    private final AtomicBoolean evictFailureLogged = new AtomicBoolean();
    private final AtomicBoolean writing = new AtomicBoolean();
    private final Departures departures = new Departures();
    private volatile Supplier<@Nullable String> readersVerdict = () -> null;

    ObjectRing(Spec<E> spec, Waiters arrivals, Waiters room) {
        super(spec.name(), spec.mode().label(), spec.capacity(), arrivals, room);

        this.mode = spec.mode();
        this.spec = spec;

        this.singleProducer = spec.singleProducer();
        this.reportsEvictions = !IGNORE.equals(spec.onEvict());
    }

    /** As {@link Feed#take}. A loop paces itself by its wait strategy, so this never trails the writers. */
    abstract int take(Hand hand, int limit);

    /** Events that left through {@code poll} or {@code drain}, which includes those that were cleared. */
    abstract long taken();

    /** As {@link #pollItem}, to clear a closed ring: it waits for no thread for long, and may return {@link #HOLE}. */
    @Nullable
    Object pollClosed() {
        return pollItem();
    }

    @Override
    public final Mode mode() {
        return mode;
    }

    @Override
    protected @Nullable String whyNoRoomWillCome() {
        return readersVerdict.get();
    }

    /** A second thread's write could overlap the single producer's next. */
    @Override
    public final boolean defers(Duration timeout) {
        return !singleProducer && super.defers(timeout);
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
