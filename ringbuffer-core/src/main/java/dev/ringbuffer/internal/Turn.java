package dev.ringbuffer.internal;

import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * The reentrant lock by which readers go one at a time. Writers never touch it. It is not a {@code ReentrantLock},
 * whose state cannot be padded: the collector puts that beside fields which writers read for every event.
 */
public final class Turn {

    private static final long FREE = 0;
    private static final int SPINS = 4;

    /** Its position is the owner's thread id, and its count is how often the owner has re-entered. */
    private final Cursor owner = new Cursor();

    private final Waiters next = Waiters.unfenced();

    public boolean tryLock() {
        if (owner.compareAndSet(FREE, self())) {
            return true;
        }
        if (isHeldByCurrentThread()) {
            owner.addCount(1, true);
            return true;
        }
        return false;
    }

    public boolean tryLock(long nanos) throws InterruptedException {
        for (int round = 0; round < SPINS; round++) {
            if (tryLock()) {
                return true;
            }
            Backoff.afterCollision(round);
        }
        return next.await(this::tryLock, System.nanoTime(), nanos);
    }

    /** Ignores, and keeps, the interrupt flag. */
    public void lock() {
        if (!tryLock()) {
            lockSlowly();
        }
    }

    private void lockSlowly() {
        boolean interrupted = false;
        for (boolean locked = false; !locked; ) {
            try {
                locked = tryLock(Waiters.FOREVER);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    public void unlock() {
        if (owner.count() > 0) {
            owner.addCount(-1, true);
        } else {
            owner.setRelease(FREE); // pairs with the next owner's CAS
            next.signal();
        }
    }

    public boolean isHeldByCurrentThread() {
        return owner.getAcquire() == self();
    }

    /**
     * Runs a drain loop's take, unless another reader keeps the turn for a millisecond. The loop then comes back, having
     * looked at its orders: somebody else's slow sink must not keep it from pausing or stopping.
     */
    public int ifFreeSoon(IntSupplier take) {
        try {
            if (!tryLock(TimeUnit.MILLISECONDS.toNanos(1))) {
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

    /** Positive, and unique among live threads, virtual ones too. */
    private static long self() {
        return Thread.currentThread().getId();
    }
}
