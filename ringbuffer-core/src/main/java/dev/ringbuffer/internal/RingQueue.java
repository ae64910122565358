package dev.ringbuffer.internal;

import dev.ringbuffer.internal.sync.Waiters;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The view behind {@link EventRing#asQueue()}. */
final class RingQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {

    private final EventRing<E> ring;

    RingQueue(EventRing<E> ring) {
        this.ring = ring;
    }

    @Override
    public boolean offer(E event) {
        boolean accepted = ring.offer(event);
        // An executor reads its state next, and a single producer's write has no fence of its own.
        VarHandle.fullFence();
        return accepted;
    }

    @Override
    public boolean offer(E event, long timeout, TimeUnit unit) throws InterruptedException {
        return ring.offer(event, Duration.ofNanos(unit.toNanos(timeout)));
    }

    @Override
    public void put(E event) throws InterruptedException {
        ring.put(event);
    }

    @Override
    public @Nullable E poll() {
        return ring.poll();
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return ring.poll(Duration.ofNanos(unit.toNanos(timeout)));
    }

    @Override
    public E take() throws InterruptedException {
        E event = ring.poll(Duration.ofNanos(Waiters.FOREVER));
        if (event == null) {
            throw new IllegalStateException("Ring '" + ring.name() + "' is closed and empty");
        }
        return event;
    }

    @Override
    public @Nullable E peek() {
        return ring.peek();
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public int drainTo(Collection<? super E> target, int limit) {
        if (target instanceof RingQueue<?> other && other.ring == ring) {
            throw new IllegalArgumentException("A queue cannot be drained into itself");
        }
        return ring.drain(target::add, Math.max(0, limit));
    }

    /** Removes nothing. It does not throw, since a {@code ThreadPoolExecutor} calls it when it races with shutdown. */
    @Override
    public boolean remove(@Nullable Object event) {
        return false;
    }

    @Override
    public void clear() {
        ring.clear();
    }

    @Override
    public Iterator<E> iterator() {
        return Collections.unmodifiableList(ring.snapshot()).iterator();
    }

    /** The inherited one would trust that size and iterator agree. */
    @Override
    public Spliterator<E> spliterator() {
        return ring.snapshot().spliterator();
    }

    @Override
    public boolean isEmpty() {
        return ring.isEmpty();
    }

    @Override
    public int size() {
        return ring.size();
    }

    @Override
    public int remainingCapacity() {
        return ring.capacity() - ring.size();
    }
}
