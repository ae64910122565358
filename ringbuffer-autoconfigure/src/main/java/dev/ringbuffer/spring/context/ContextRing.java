package dev.ringbuffer.spring.context;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.RingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A ring whose events carry their writer's context to single-event listeners. */
public final class ContextRing<E> extends ForwardingSource implements RingQueue.Backing<E> {

    private final Ring<Carried<E>> ring;

    /** Takes over {@code empty}, a new ring from the builder. */
    @SuppressWarnings("unchecked")
    public ContextRing(Ring<?> empty) {
        super(empty);
        this.ring = (Ring<Carried<E>>) empty;
    }

    @Override
    public boolean offer(E event) {
        return ring.offer(new Carried<>(event));
    }

    @Override
    public boolean offer(E event, Duration timeout) throws InterruptedException {
        return ring.offer(new Carried<>(event), timeout);
    }

    @Override
    public void put(E event) throws InterruptedException {
        ring.put(new Carried<>(event));
    }

    @Override
    public @Nullable E poll() {
        return open(ring.poll());
    }

    @Override
    public @Nullable E poll(Duration timeout) throws InterruptedException {
        return open(ring.poll(timeout));
    }

    @Override
    public @Nullable E peek() {
        return open(ring.asQueue().peek());
    }

    @Override
    public int drain(Consumer<? super E> sink, int limit) {
        Checks.drain(sink, limit);
        return ring.drain(carried -> sink.accept(carried.event), limit);
    }

    @Override
    public List<E> snapshot() {
        return ring.snapshot().stream().map(carried -> carried.event).collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public int size() {
        return ring.size();
    }

    @Override
    public int capacity() {
        return ring.capacity();
    }

    @Override
    public BlockingQueue<E> asQueue() {
        return new RingQueue<>(this);
    }

    private @Nullable E open(@Nullable Carried<E> carried) {
        return carried == null ? null : carried.event;
    }
}
