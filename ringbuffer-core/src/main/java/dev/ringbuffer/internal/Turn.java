package dev.ringbuffer.internal;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;

/** The lock by which readers go one at a time. Writers never touch it. */
public final class Turn extends ReentrantLock {

    /**
     * Runs a drain loop's take, unless another reader keeps the turn for a millisecond. The loop then comes back, having
     * looked at its orders: somebody else's slow sink must not keep it from pausing or stopping.
     */
    public int ifFreeSoon(IntSupplier take) {
        try {
            if (!tryLock() && !tryLock(1, TimeUnit.MILLISECONDS)) {
                return 0;
            }
        } catch (InterruptedException e) {
            return 0; // loops ignore interrupts
        }
        try {
            return take.getAsInt();
        } finally {
            unlock();
        }
    }
}
