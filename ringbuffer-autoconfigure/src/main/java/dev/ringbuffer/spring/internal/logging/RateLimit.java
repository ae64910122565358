package dev.ringbuffer.spring.internal.logging;

import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Lets something happen at once the first time, and then at most once an interval. */
public final class RateLimit {

    private final long interval;
    private final AtomicLong next = new AtomicLong(System.nanoTime());

    public RateLimit(Duration interval) {
        this.interval = Math.min(Waiters.nanos(interval), Long.MAX_VALUE / 2);
    }

    /** The limit for each kind of log line. */
    public static RateLimit forLogs() {
        return new RateLimit(Duration.ofSeconds(10));
    }

    public boolean tryAcquire() {
        long due = next.get();
        long now = System.nanoTime();
        return now - due >= 0 && next.compareAndSet(due, now + interval);
    }
}
