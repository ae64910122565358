package dev.ringbuffer.internal.sync;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * {@code System.nanoTime()}, for a caller that needs the time of millions of events a second, and only roughly. A reading
 * costs more than the rest of an event's delivery.
 *
 * <p>While {@link #rough()} is called seldom, it is exact, and no thread runs. When the whole JVM calls it more than a
 * thousand times in four milliseconds, one reading is kept for all callers, and a timer thread drops it four
 * milliseconds later. So a rough time is never ahead, and is behind by at most that period plus the timer's delay,
 * which includes a pause of the whole JVM. The thread ends 0.1 s after its last task.
 */
public final class Clock {

    private static final long NOT_KEPT = Long.MIN_VALUE;
    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(4);
    private static final int BUSY_READINGS = 1024;

    private static final PaddedLong KEPT = new PaddedLong();

    // Callers race for these two, which at worst keeps a reading a little sooner or later.
    private static final PaddedLong READINGS = new PaddedLong();
    private static final PaddedLong FIRST_READING = new PaddedLong();

    static {
        KEPT.setRelease(NOT_KEPT);
    }

    private Clock() {}

    public static long rough() {
        long kept = KEPT.getAcquire();
        return kept != NOT_KEPT ? kept : read();
    }

    /** Also drops a reading that the timer is late for, as after a long pause of the collector. */
    public static long exact() {
        long now = System.nanoTime();
        long kept = KEPT.getAcquire();
        if (kept != NOT_KEPT && now - kept > 2 * PERIOD_NANOS) {
            drop(kept);
        }
        return now;
    }

    private static long read() {
        long now = System.nanoTime();
        long readings = READINGS.getAcquire();
        READINGS.setRelease((readings + 1) % BUSY_READINGS);
        if (readings == 0) {
            boolean busy = now - FIRST_READING.getAcquire() < PERIOD_NANOS;
            FIRST_READING.setRelease(now);
            if (busy && KEPT.compareAndSet(NOT_KEPT, now)) {
                dropLater(now);
            }
        }
        return now;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void dropLater(long kept) {
        try {
            Timer.THREAD.schedule(() -> drop(kept), PERIOD_NANOS, TimeUnit.NANOSECONDS);
        } catch (Throwable e) {
            drop(kept); // without memory or a thread, the time stays exact
        }
    }

    private static void drop(long kept) {
        KEPT.compareAndSet(kept, NOT_KEPT);
    }

    /** Not the JDK's shared timer, on which an application's dependent stages run, and may block. */
    private static final class Timer {
        static final ScheduledThreadPoolExecutor THREAD =
                new ScheduledThreadPoolExecutor(1, task -> Daemons.create("ringbuffer-clock", task));

        static {
            THREAD.setKeepAliveTime(100, TimeUnit.MILLISECONDS);
            THREAD.allowCoreThreadTimeOut(true);
        }

        private Timer() {}
    }
}
