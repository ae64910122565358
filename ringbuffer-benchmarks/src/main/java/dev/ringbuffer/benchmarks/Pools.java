package dev.ringbuffer.benchmarks;

import dev.ringbuffer.benchmarks.Shop.Order;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** {@code ThreadPoolExecutor}s, on either of the JDK's bounded queues. A caller yields when the queue is full. */
final class Pools {

    private Pools() {}

    /**
     * Returns the way to have {@code listener} called on two threads: of one pool, or of two chosen by the order's key.
     */
    static Consumer<Order> start(String form, Consumer<Object> listener) {
        if (form.contains("hashed")) {
            return byHash(form, 2, listener);
        }
        Executor pool = pool(form, 2);
        return order -> pool.execute(() -> listener.accept(order));
    }

    /** The usual way to keep order by key. */
    static Consumer<Order> byHash(String form, int threads, Consumer<Object> listener) {
        Executor[] pools = Stream.generate(() -> pool(form, 1)).limit(threads).toArray(Executor[]::new);
        return order -> pools[order.key() % threads].execute(() -> listener.accept(order));
    }

    private static Executor pool(String form, int size) {
        BlockingQueue<Runnable> queue = form.endsWith("array")
                ? new ArrayBlockingQueue<>(Events.CAPACITY)
                : new LinkedBlockingQueue<>(Events.CAPACITY);
        CustomizableThreadFactory threads = new CustomizableThreadFactory(form);
        threads.setDaemon(true);
        return new ThreadPoolExecutor(size, size, 1, TimeUnit.DAYS, queue, threads, (task, full) -> Events.idle());
    }
}
