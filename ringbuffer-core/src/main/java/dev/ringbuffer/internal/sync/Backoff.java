package dev.ringbuffer.internal.sync;

import java.util.concurrent.locks.LockSupport;

/** The short waits inside a ring operation. None of them looks at the interrupt flag. */
public final class Backoff {

    private static final int FIRST_NANOS = 1_500;
    private static final int MAX_DOUBLINGS = 3;
    private static final int TRAIL_NANOS = 6_000;
    private static final int SPINS_BEFORE_YIELD = 64;
    private static final int NAP_NANOS = 50_000;

    private Backoff() {}

    /**
     * Stands aside after losing a race, twice as long each time, up to 12 microseconds. The winner then keeps the
     * contended cache line for a run of operations, instead of both paying for a transfer on every one.
     */
    public static void afterCollision(int collisions) {
        pause(FIRST_NANOS << Math.min(collisions & Integer.MAX_VALUE, MAX_DOUBLINGS));
    }

    /** A loop that lost to another is in no hurry, so it first offers its core, for which a writer may be waiting. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void afterCollisionOfLoops() {
        Thread.yield();
        afterCollision(1);
    }

    /** Lets writers get some cache lines ahead of a reader that has caught up with them. */
    public static void trail() {
        pause(TRAIL_NANOS);
    }

    /** Waits for a thread that is halfway through an operation: spins, then yields in case it was descheduled. */
    @SuppressWarnings("ThreadPriorityCheck")
    public static void awaitPeer(int round) {
        if (round >= 0 && round < SPINS_BEFORE_YIELD) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    /** As {@link #awaitPeer}, for one that may be a parked virtual thread, to which a yield need not give a carrier. */
    public static void awaitSleeper(int round) {
        if (round >= 0 && round < 2 * SPINS_BEFORE_YIELD) {
            awaitPeer(round);
        } else {
            LockSupport.parkNanos(NAP_NANOS);
        }
    }

    /**
     * Spins without touching shared memory. It goes by the clock, since a spin hint takes from 1 to 140 cycles depending
     * on the processor; the count ends it even if the clock stands still.
     */
    public static void pause(int nanos) {
        long start = System.nanoTime();
        for (int spins = 0; spins < nanos / 8 && System.nanoTime() - start < nanos; spins++) {
            Thread.onSpinWait();
        }
    }
}
