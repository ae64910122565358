package dev.ringbuffer.drain;

import dev.ringbuffer.internal.loop.Idling;

/** What a drain loop does while its ring is empty. A loop on a virtual thread always parks. */
public enum WaitStrategy {
    /** Spins for some microseconds, then sleeps until a writer wakes it. Uses no CPU when idle. */
    PARK,
    /** Yields between looks at the ring. Keeps a core busy, but lets other threads have it. */
    YIELD,
    /** Spins. The lowest latency, for a loop that has a core to itself. */
    SPIN;

    Idling idling() {
        return switch (this) {
            case PARK -> Idling.PARK;
            case YIELD -> Idling.YIELD;
            case SPIN -> Idling.SPIN;
        };
    }
}
