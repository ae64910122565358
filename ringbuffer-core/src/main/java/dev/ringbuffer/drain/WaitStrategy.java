package dev.ringbuffer.drain;

import dev.ringbuffer.internal.Backoff;
import dev.ringbuffer.internal.Waiters;
import java.util.function.BooleanSupplier;

/** What a drain loop does while its ring is empty. */
public enum WaitStrategy {
    /** Spins for some microseconds, then sleeps until a writer wakes it. Uses no CPU when idle. */
    PARK,
    /** Yields between looks at the ring. Keeps a core busy, but lets other threads have it. */
    YIELD,
    /** Spins. The lowest latency, for a loop that has a core to itself. */
    SPIN;

    private static final int LOOKS_BEFORE_PARKING = 2;

    /** Each look takes the writers' cache line away from them, so a loop that has caught up looks seldom. */
    private static final int NANOS_BETWEEN_LOOKS = 10_000;

    /** Returns when {@code ready} holds, or {@code nanos} after {@code start}. Swallows interrupts. */
    @SuppressWarnings("ThreadPriorityCheck")
    void idle(Waiters arrivals, BooleanSupplier ready, long start, long nanos) {
        for (int looks = 0; this != PARK || looks < LOOKS_BEFORE_PARKING; looks++) {
            switch (this) {
                case PARK -> Backoff.pause(NANOS_BETWEEN_LOOKS);
                case YIELD -> Thread.yield();
                case SPIN -> Thread.onSpinWait();
            }
            if (ready.getAsBoolean() || Waiters.remaining(start, nanos) <= 0) {
                return;
            }
        }
        park(arrivals, ready, start, nanos);
    }

    static void park(Waiters waiters, BooleanSupplier ready, long start, long nanos) {
        while (true) {
            try {
                waiters.await(ready, start, nanos);
                return;
            } catch (InterruptedException e) {
                // A loop ends when its drainer says so. Keeping the flag would turn every later park into a spin.
            }
        }
    }
}
