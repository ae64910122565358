package dev.ringbuffer.spring;

import dev.ringbuffer.drain.DrainStats;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The counts of a ring's listeners, as the endpoint shows them under {@code consumer}. Each event that they took is in
 * flight, and then exactly one of handled, dead-lettered and failed. A replay does not change that first fate.
 *
 * @param state whether the loops are taking events
 * @param handled events that every fitting listener finished
 * @param deadLettered events given up on that the dead-letter ring took
 * @param failed events given up on, or fitting no listener, that no dead-letter ring took
 * @param inFlight events gathered for a batch, or in a call
 * @param retrying calls that have failed, and are being tried again
 * @param replaying dead letters that were handed to a listener of this ring, and are not finished
 * @param replayed those that are finished: handled, or a new letter
 * @param replayFailures those of them on which the listener gave up again
 * @param busy how long the oldest listener call that is under way has taken
 * @param oldestAge the age of the oldest unfinished event, to about a second; zero if there is none
 * @param lastError the latest failed call
 */
public record ConsumerStats(
        DrainStats.State state,
        long handled,
        long deadLettered,
        long failed,
        long inFlight,
        int retrying,
        int replaying,
        long replayed,
        long replayFailures,
        Duration busy,
        Duration oldestAge,
        DrainStats.@Nullable LastError lastError) {}
