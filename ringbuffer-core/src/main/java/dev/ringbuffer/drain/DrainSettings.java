package dev.ringbuffer.drain;

import dev.ringbuffer.internal.loop.Policy;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;

/**
 * How one ring is drained.
 *
 * @param concurrency the number of competing loops
 * @param batchSize the most events that a loop takes at once
 * @param maxDelay how long a batch may wait, after its first event, to fill up
 * @param waitStrategy what an idle loop does
 * @param retry what follows a failed call
 * @param shutdownTimeout how long stopping may take
 */
public record DrainSettings(
        int concurrency,
        int batchSize,
        Duration maxDelay,
        WaitStrategy waitStrategy,
        Retry retry,
        Duration shutdownTimeout) {

    /**
     * What follows a failed listener call.
     *
     * @param maxAttempts tries of one call, or -1 to try until the shutdown timeout
     * @param backoff the first pause between tries, which then doubles
     * @param maxBackoff the longest pause
     * @param splitOnFailure whether a batch's events are tried singly after its last try
     */
    public record Retry(int maxAttempts, Duration backoff, Duration maxBackoff, boolean splitOnFailure) {}

    Policy policy() {
        Policy.Retries retries = new Policy.Retries(
                retry.maxAttempts, Waiters.nanos(retry.backoff), Waiters.nanos(retry.maxBackoff), retry.splitOnFailure);
        return new Policy(
                concurrency,
                batchSize,
                Waiters.nanos(maxDelay),
                waitStrategy.idling(),
                retries,
                Waiters.nanos(shutdownTimeout));
    }
}
