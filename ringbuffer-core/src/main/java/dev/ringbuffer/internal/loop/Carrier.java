package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Clock;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The carrier of a loop on a virtual thread. Nothing preempts such a thread, and there are only as many carriers as
 * cores, so loops that never park would freeze all other virtual threads. A yield is not enough to prevent that.
 */
final class Carrier {

    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long REST_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

    private long sliceStart = Clock.rough();

    /** Whether the calling thread is virtual. */
    static boolean isShared() {
        try {
            return (Boolean) Thread.class.getMethod("isVirtual").invoke(Thread.currentThread());
        } catch (ReflectiveOperationException e) {
            return false; // before Java 21
        }
    }

    void shareIfDue() {
        if (Clock.rough() - sliceStart > SLICE_NANOS) {
            LockSupport.parkNanos(this, REST_NANOS);
            sliceStart = Clock.exact();
        }
    }
}
