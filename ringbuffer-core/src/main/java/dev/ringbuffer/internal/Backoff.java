package dev.ringbuffer.internal;

/** The short waits inside a ring operation. None of them parks, or looks at the interrupt flag. */
public final class Backoff {

    private static final int FIRST_PAUSES = 64;
    private static final int MAX_DOUBLINGS = 3;
    private static final int SPINS_BEFORE_YIELD = 64;

    private Backoff() {}

    /**
     * Stands aside after losing a race, twice as long each time, up to a bound. The winner then keeps the contended
     * cache line for a run of operations, instead of both paying for a transfer on every one.
     */
    public static void afterCollision(int collisions) {
        pause(FIRST_PAUSES << Math.min(collisions & Integer.MAX_VALUE, MAX_DOUBLINGS));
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

    /** Spins without touching memory. */
    public static void pause(int pauses) {
        for (int i = 0; i < pauses; i++) {
            Thread.onSpinWait();
        }
    }
}
