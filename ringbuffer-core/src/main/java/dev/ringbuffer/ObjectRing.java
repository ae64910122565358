package dev.ringbuffer;

import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Backoff;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Departures;
import dev.ringbuffer.internal.RingQueue;
import dev.ringbuffer.internal.Waiters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the object rings share: waiting, clearing, eviction and the counts. Subclasses hold the algorithms. */
abstract class ObjectRing<E> extends AbstractRing implements Ring<E>, RingQueue.Backing<E> {

    record Spec<E>(String name, Mode mode, int capacity, boolean singleProducer, Consumer<? super E> onEvict) {}

    static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private static final int SIZE_ATTEMPTS = 3;

    final int capacity;
    final boolean singleProducer;

    /** Writers that wait for room. */
    final Waiters room;

    private final Consumer<? super E> onEvict;
    private final AtomicBoolean evictFailureLogged = new AtomicBoolean();
    private final AtomicBoolean writing = new AtomicBoolean();
    private final Departures departures = new Departures();
    private volatile Supplier<@Nullable String> objection = () -> null;

    ObjectRing(Spec<E> spec, Waiters arrivals, Waiters room) {
        super(spec.name(), spec.mode(), arrivals);
        this.capacity = spec.capacity();
        this.singleProducer = spec.singleProducer();
        this.onEvict = spec.onEvict();
        this.room = room;
    }

    /** Adds the event unless the ring is full or closed. Counts no rejection: the caller may try again. */
    abstract boolean tryOffer(E event);

    /** Whether a write would find room. Reads what readers publish before they signal {@link #room}. */
    abstract boolean hasRoom();

    /** Makes every later write fail. */
    abstract void seal();

    abstract long accepted();

    /** Events that left through {@code poll} or {@code drain}, which includes those that were cleared. */
    abstract long taken();

    /** At most {@code limit} events from the head on, without consuming them. */
    abstract List<E> copy(int limit);

    @Override
    public final boolean offer(E event) {
        return tryOffer(Objects.requireNonNull(event, "event")) || countRejected();
    }

    @Override
    public final boolean offer(E event, Duration timeout) throws InterruptedException {
        long nanos = Checks.nanos(timeout);
        return tryOffer(Objects.requireNonNull(event, "event")) || offerWhenRoom(event, nanos);
    }

    @Override
    public final void put(E event) throws InterruptedException {
        if (!tryOffer(Objects.requireNonNull(event, "event")) && !offerWhenRoom(event, Waiters.FOREVER)) {
            String reason = isClosed() ? "is closed" : "is full, and " + objectionToWaiting();
            throw new IllegalStateException("Ring '" + name() + "' " + reason);
        }
    }

    private boolean offerWhenRoom(E event, long nanos) throws InterruptedException {
        BooleanSupplier hopeless = () -> isClosed() || (nanos == Waiters.FOREVER && objectionToWaiting() != null);
        long start = System.nanoTime();
        try {
            while (!hopeless.getAsBoolean() && room.await(() -> hasRoom() || hopeless.getAsBoolean(), start, nanos)) {
                if (tryOffer(event)) {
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
    String objectionToWaiting() {
        return objection.get();
    }

    @Override
    public final void objectToWaiting(Supplier<@Nullable String> objection) {
        this.objection = objection;
        room.wakeAll();
    }

    @Override
    public final @Nullable E poll(Duration timeout) throws InterruptedException {
        long nanos = Checks.nanos(timeout);
        E event = pollWithin(0);
        return event != null ? event : pollOnArrival(nanos);
    }

    private @Nullable E pollOnArrival(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        while (arrivals().await(() -> !isEmpty() || isClosed(), start, nanos)) {
            boolean wasClosed = isClosed(); // read first: only then does an empty ring stay empty
            E event = pollWithin(Waiters.remaining(start, nanos));
            if (event != null || wasClosed) {
                return event;
            }
        }
        return null;
    }

    /** Like {@code poll()}, but waits no longer than {@code nanos} for its turn among readers. */
    @Nullable
    E pollWithin(long nanos) throws InterruptedException {
        return poll();
    }

    /** Polls until the ring is empty or {@code limit} events have gone to the sink. */
    final int pollEach(Consumer<? super E> sink, long limit) {
        int count = 0;
        for (E event; count < limit && (event = poll()) != null; count++) {
            sink.accept(event);
        }
        return count;
    }

    @Override
    public int take(List<Object> into, int limit) {
        return drain(into::add, limit);
    }

    @Override
    public final BooleanSupplier mark() {
        long target = accepted();
        return () -> taken() + overwritten() >= target;
    }

    @Override
    public final List<E> snapshot() {
        return copy(capacity);
    }

    @Override
    public final @Nullable E peek() {
        for (int round = 0; !isEmpty(); round++) {
            List<E> first = copy(1);
            if (!first.isEmpty()) {
                return first.get(0);
            }
            Backoff.awaitPeer(round);
        }
        return null;
    }

    @Override
    public final int clear() {
        long target = accepted(); // so that busy writers cannot keep this call going
        int cleared = 0;
        while (taken() + overwritten() < target) {
            E event = departures.discard(this::poll);
            if (event == null) {
                break;
            }
            cleared++;
            evict(event);
        }
        return cleared;
    }

    final void evict(E event) {
        try {
            onEvict.accept(event);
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
    public final int size() {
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
        long peak = notePeak(overwritten > 0 ? capacity : size);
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
}
