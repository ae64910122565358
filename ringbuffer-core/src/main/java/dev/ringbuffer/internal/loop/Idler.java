package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import java.util.function.BooleanSupplier;

/**
 * One loop's waits for an event. Where several groups read a ring, a loop may well share its core with a writer. It
 * would spin in vain, park, and be woken by the writer's very next event, for ever. So one that was woken at once offers
 * its core the next time, and keeps doing so while that brings events. Others do not: on a busy machine a yield can last
 * far longer than a wake-up, and a ring's only loop does better to be woken on another core.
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
    void idle(Feed feed, BooleanSupplier ready, long start, long nanos) {
        long began = System.nanoTime();
        if (crowded) {
            Thread.yield();
            if (System.nanoTime() - began > SHORTEST_TURN_NANOS && ready.getAsBoolean()) {
                return;
            }
        }
        crowded = false;
        if (!idling.spin(ready, start, nanos)) {
            Idling.park(feed.arrivals(), ready, start, nanos);
            crowded = feed.hasSiblings() && System.nanoTime() - began < WOKEN_AT_ONCE_NANOS;
        }
    }
}
