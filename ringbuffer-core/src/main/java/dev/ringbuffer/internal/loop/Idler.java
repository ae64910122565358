package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.BooleanSupplier;

/**
 * One loop's waits for an event. A loop that shares its core with a writer would spin in vain, park, and be woken by
 * the writer's very next event, for ever. So one that was woken at once offers its core the next time, and keeps doing
 * so while that brings events. Others do not, since on a busy machine a yield can last far longer than a wake-up.
 */
final class Idler {

    /** From the start of the spinning until the end of a park that was cut short at once. */
    private static final long WOKEN_AT_ONCE_NANOS = 50_000;

    /** A yield that is over sooner has let nobody run. */
    private static final long SHORTEST_TURN_NANOS = 5_000;

    private final Idling idling;
    private boolean crowded;

    Idler(Idling idling) {
        this.idling = idling;
    }

    /** Returns when {@code ready} holds, or {@code nanos} after {@code start}. */
    @SuppressWarnings("ThreadPriorityCheck")
    void idle(Waiters arrivals, BooleanSupplier ready, long start, long nanos) {
        long began = System.nanoTime();
        if (crowded) {
            Thread.yield();
            if (System.nanoTime() - began > SHORTEST_TURN_NANOS && ready.getAsBoolean()) {
                return;
            }
        }
        crowded = false;
        if (!idling.spin(ready, start, nanos)) {
            Idling.park(arrivals, ready, start, nanos);
            crowded = System.nanoTime() - began < WOKEN_AT_ONCE_NANOS;
        }
    }
}
