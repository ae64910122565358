package dev.ringbuffer.internal.loop;

/**
 * How the loops of one group work. Times are in nanoseconds.
 *
 * @param concurrency the number of competing loops
 * @param batchSize the most events that a loop has in hand
 * @param maxDelay how long a batch may wait, after its first event, to fill up
 * @param idling what an idle loop does
 * @param retries what follows a failed call
 * @param shutdownTimeout how long stopping may take
 */
public record Policy(
        int concurrency, int batchSize, long maxDelay, Idling idling, Retries retries, long shutdownTimeout) {

    /** A tenth of the timeout, so that a long pause between tries does not use up the last chance. */
    long longestPauseAtShutdown() {
        return shutdownTimeout / 10;
    }

    /**
     * What follows a failed call.
     *
     * @param maxAttempts tries of one call, or -1 for no limit
     * @param backoff the first pause between tries
     * @param maxBackoff the longest pause
     * @param splitOnFailure whether a batch's events are tried singly after its last try
     */
    public record Retries(int maxAttempts, long backoff, long maxBackoff, boolean splitOnFailure) {

        boolean allowAnotherAfter(long tries) {
            return maxAttempts < 0 || tries < maxAttempts;
        }

        long firstPause() {
            return Math.min(maxBackoff, backoff);
        }

        long pauseAfter(long pause) {
            return pause > maxBackoff / 2 ? maxBackoff : pause * 2;
        }
    }
}
