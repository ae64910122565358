package dev.ringbuffer.benchmarks;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** A {@code ThreadPoolExecutor} of two threads, on either of the JDK's bounded queues. */
final class Pools {

    private Pools() {}

    /** Returns the way to have {@code listener} called on the pool. Its caller yields when the queue is full. */
    static Consumer<Object> start(String form, Consumer<Object> listener) {
        BlockingQueue<Runnable> queue = form.equals("pool-array")
                ? new ArrayBlockingQueue<>(Events.CAPACITY)
                : new LinkedBlockingQueue<>(Events.CAPACITY);
        CustomizableThreadFactory threads = new CustomizableThreadFactory(form);
        threads.setDaemon(true);
        Executor pool = new ThreadPoolExecutor(2, 2, 1, TimeUnit.DAYS, queue, threads, (task, full) -> Events.idle());
        return event -> pool.execute(() -> listener.accept(event));
    }
}
