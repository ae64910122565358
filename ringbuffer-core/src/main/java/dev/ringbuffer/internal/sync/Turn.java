package dev.ringbuffer.internal.sync;

import java.util.concurrent.TimeUnit;

/**
 * The reentrant lock by which readers go one at a time. Writers never touch it. It is not a {@code ReentrantLock},
 * whose state cannot be padded: the collector puts that beside fields which writers read for every event.
 */
public final class Turn {

    private static final long FREE = 0;
    private static final int SPINS = 4;

    /** The id of the thread that has the turn. */
    private final PaddedLong owner = new PaddedLong();

    private final Waiters next = Waiters.unfenced();

    /** Guarded by the turn. Seldom written, so it needs no padding. */
    private int reentries;

    public boolean tryLock() {
        if (owner.compareAndSet(FREE, self())) {
            return true;
        }
        if (isHeldByCurrentThread()) {
            reentries++;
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

    /** For the end of a closed ring, which a reader whose sink hangs must not hold up. Keeps the interrupt flag. */
    public boolean lockUnlessHung() {
        boolean interrupted = Thread.interrupted();
        try {
            return tryLock(TimeUnit.SECONDS.toNanos(1));
        } catch (InterruptedException e) {
            interrupted = true;
            return false;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    public void unlock() {
        if (reentries > 0) {
            reentries--;
        } else {
            owner.setRelease(FREE); // pairs with the next owner's CAS
            next.signal();
        }
    }

    public boolean isHeldByCurrentThread() {
        return owner.getAcquire() == self();
    }

    /**
     * For a drain loop: gives up if another reader keeps the turn for a millisecond. The loop then comes back, having
     * looked at its control state: somebody else's slow sink must not keep it from pausing or stopping.
     */
    public boolean tryLockBriefly() {
        if (tryLock()) {
            return true;
        }
        Backoff.afterCollisionOfLoops();
        try {
            return tryLock(TimeUnit.MILLISECONDS.toNanos(1));
        } catch (InterruptedException e) {
            return false; // loops ignore interrupts
        }
    }

    /** Positive, and unique among live threads, virtual ones too. */
    private static long self() {
        return Thread.currentThread().getId();
    }
}
