package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Key;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished events of one key, oldest first. The first of them may be a <b>round</b>: they go through the stages of
 * a {@link Plan} together, and the others wait until they are finished.
 */
final class Line {

    /** Null for the line of one event whose key could not be computed. */
    final @Nullable Key key;

    /** Why not. */
    final @Nullable Throwable keyError;

    @Nullable
    Pending first;

    @Nullable
    Pending last;

    int size;

    /** Whether a job has it. One that a shutdown gave up on keeps it until its call returns. */
    boolean inCall;

    @Nullable
    Line nextInChain;

    /** Null while there is no round. */
    @Nullable
    Plan plan;

    /** How many events the round has. */
    int round;

    int stage;

    /** The event that this stage gets next, and the listener of the stage that does; null after the round's last. */
    @Nullable
    Pending cursor;

    int receiver;

    /** How a batch stage gets the events. */
    FailedBatch.Course course = FailedBatch.Course.TOGETHER;

    Line(@Nullable Key key, @Nullable Throwable keyError) {
        this.key = key;
        this.keyError = keyError;
    }

    /** Whether nothing holds it, so that it can start a round. */
    boolean isFree() {
        return plan == null && !inCall;
    }

    /** Whether its next event needs a round of its own. */
    boolean isSpecial() {
        return keyError != null || (first != null && first.replay != null);
    }
}
