package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.BooleanSupplier;

/** The ways in which a loop waits for an event. All swallow interrupts. */
public enum Idling {
    PARK,
    YIELD,
    SPIN;

    private static final int LOOKS_BEFORE_PARKING = 2;

    /** Each look takes the writers' cache line away from them, so a loop that has caught up looks seldom. */
    private static final int NANOS_BETWEEN_LOOKS = 10_000;

    /** Returns true when {@code ready} holds, or {@code nanos} after {@code start}; and false if it is time to park. */
    @SuppressWarnings("ThreadPriorityCheck")
    boolean spin(BooleanSupplier ready, long start, long nanos) {
        for (int looks = 0; this != PARK || looks < LOOKS_BEFORE_PARKING; looks++) {
            switch (this) {
                case PARK -> Backoff.pause(NANOS_BETWEEN_LOOKS);
                case YIELD -> Thread.yield();
                case SPIN -> Thread.onSpinWait();
            }
            if (ready.getAsBoolean() || Waiters.remaining(start, nanos) <= 0) {
                return true;
            }
        }
        return false;
    }

    static void park(Waiters waiters, BooleanSupplier ready, long start, long nanos) {
        while (true) {
            try {
                waiters.await(ready, start, nanos);
                return;
            } catch (InterruptedException e) {
                // A loop ends when its group says so. Keeping the flag would turn every later park into a spin.
            }
        }
    }
}
