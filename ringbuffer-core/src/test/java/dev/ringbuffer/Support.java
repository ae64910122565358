package dev.ringbuffer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Threads and assertions that the tests of all rings use. */
public final class Support {

    /** A body that may throw. */
    public interface Work {
        void run() throws Exception;
    }

    private Support() {}

    public static Future<?> spawn(Work work) {
        FutureTask<?> task = task(work);
        daemon(task);
        return task;
    }

    /** Starts {@code work}, and returns once its thread is parked. */
    public static Future<?> spawnUntilParked(Work work) {
        FutureTask<?> task = task(work);
        Thread thread = daemon(task);
        eventually(() -> LockSupport.getBlocker(thread) != null);
        return task;
    }

    private static FutureTask<?> task(Work work) {
        return new FutureTask<>(() -> {
            work.run();
            return null;
        });
    }

    public static Thread daemon(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public static List<Future<?>> spawn(int threads, IntFunction<Work> work) {
        return IntStream.range(0, threads)
                .<Future<?>>mapToObj(i -> spawn(work.apply(i)))
                .toList();
    }

    public static void join(List<Future<?>> threads) throws Exception {
        for (Future<?> thread : threads) {
            thread.get(60, TimeUnit.SECONDS);
        }
    }

    public static void eventually(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(2)).until(condition);
    }

    /** Lets the other side of a busy loop run on a machine with few cores. */
    @SuppressWarnings("ThreadPriorityCheck")
    public static void giveWay() {
        Thread.yield();
    }

    public static void assertBalanced(RingStats stats) {
        assertThat(stats.accepted())
                .as("%s", stats)
                .isEqualTo(stats.consumed() + stats.overwritten() + stats.discarded() + stats.size());
    }

    /** Fails unless no counter of {@code later} is below that of {@code earlier}. */
    public static void assertMonotonic(RingStats earlier, RingStats later) {
        List<ToLongFunction<RingStats>> counters = List.of(
                RingStats::accepted,
                RingStats::rejected,
                RingStats::consumed,
                RingStats::overwritten,
                RingStats::discarded,
                RingStats::peakSize);
        assertThat(counters)
                .as("%s then %s", earlier, later)
                .allMatch(counter -> counter.applyAsLong(earlier) <= counter.applyAsLong(later));
        assertThat(later.fill()).isBetween(0.0, 1.0);
    }
}
