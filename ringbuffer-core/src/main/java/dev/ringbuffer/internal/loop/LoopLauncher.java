package dev.ringbuffer.internal.loop;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** Hands loops to an executor, and makes sure that each really got a thread of its own. */
final class LoopLauncher {

    private LoopLauncher() {}

    static void launch(List<Loop> loops, Executor executor, Duration timeout) {
        Thread starter = Thread.currentThread();
        CountDownLatch unstarted = new CountDownLatch(loops.size());
        for (Loop loop : loops) {
            executor.execute(() -> {
                if (starter.equals(Thread.currentThread())) {
                    throw new RejectedExecutionException("it ran a loop on the calling thread");
                }
                loop.adoptThread();
                unstarted.countDown();
                loop.run();
            });
        }
        if (!awaitKeepingInterrupt(unstarted, timeout)) {
            throw new RejectedExecutionException(
                    "only %s of %s loops got a thread".formatted(loops.size() - unstarted.getCount(), loops.size()));
        }
    }

    private static boolean awaitKeepingInterrupt(CountDownLatch latch, Duration timeout) {
        try {
            return latch.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            boolean done = awaitKeepingInterrupt(latch, timeout);
            Thread.currentThread().interrupt();
            return done;
        }
    }
}
