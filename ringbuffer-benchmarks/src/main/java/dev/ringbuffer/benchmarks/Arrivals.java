package dev.ringbuffer.benchmarks;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts the events that came out of a file, and adds up their numbers. One thread at a time adds to it. */
final class Arrivals {

    // In the middle of the array, so that they share a cache line with nothing else.
    private static final int COUNT = 16;
    private static final int SUM = 17;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final AtomicLongArray cells = new AtomicLongArray(34);

    void add(Object event) {
        cells.setPlain(SUM, cells.getPlain(SUM) + Payloads.idOf(event));
        cells.setRelease(COUNT, cells.getPlain(COUNT) + 1); // pairs with count()
    }

    long count() {
        return cells.getAcquire(COUNT);
    }

    /** Waits for so many events, and throws unless just those came. */
    void expect(long count, long sum) throws InterruptedException {
        long start = System.nanoTime();
        while (count() < count && System.nanoTime() - start < PATIENCE.toNanos()) {
            Thread.sleep(10);
        }
        if (count() != count || cells.get(SUM) != sum) {
            throw new IllegalStateException("Expected %s events whose numbers add up to %s, but got %s with %s"
                    .formatted(count, sum, count(), cells.get(SUM)));
        }
    }
}
