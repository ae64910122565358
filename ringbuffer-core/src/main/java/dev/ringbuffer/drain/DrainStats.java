package dev.ringbuffer.drain;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What became of the events that a ring's loops took. Each is in flight, and then exactly one of handled, dead-lettered
 * and failed.
 *
 * @param state whether the loops are taking events
 * @param handled events that every fitting listener finished
 * @param deadLettered events given up on that the dead-letter ring took
 * @param failed events given up on, or fitting no listener, that no dead-letter ring took
 * @param inFlight events gathered for a batch, or in a call
 * @param busy how long the oldest listener call that is under way has taken
 * @param deadLoops loops that errors outside the listeners have kept from their work for over two seconds, and still do
 * @param lastError the latest failed call
 */
public record DrainStats(
        State state,
        long handled,
        long deadLettered,
        long failed,
        long inFlight,
        Duration busy,
        int deadLoops,
        @Nullable LastError lastError) {

    /** Whether the loops are taking events. */
    public enum State {
        RUNNING,
        PAUSED,
        STOPPED
    }

    /**
     * A failed call. It has no message, since messages often quote the event.
     *
     * @param listener the listener's name
     * @param type the class of what it threw
     * @param at when
     */
    public record LastError(String listener, String type, Instant at) {}
}
