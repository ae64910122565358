package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Hold;

/** The events of one take from a journal, which an ordered group finishes in any order. Under the scheduler's lock. */
final class Taking {

    /** The heap that a group's unfinished copies from a file take, about. */
    static final class Load {

        /** For an event's place in its line, and its share of a job with an error. */
        private static final int OVERHEAD = 512;

        private long bytes;

        boolean isHeavy() {
            return bytes > Hand.MAX_BYTES_ASIDE;
        }
    }

    private final Hold hold;
    private final long first;
    private final Load load;
    private final long weight;
    private int unfinished;
    private int pins;

    /** The hand's events have the {@link Pending#number}s from {@code first} on. */
    Taking(Hand hand, Hold hold, long first, Load load) {
        this.hold = hold;
        this.first = first;
        this.load = load;
        this.unfinished = hand.size();
        this.weight = hand.bytes() == 0 ? 0 : hand.bytes() / hand.size() + Load.OVERHEAD;
        load.bytes += weight * unfinished;
    }

    void finishOne() {
        load.bytes -= weight;
        unfinished--;
        releaseIfDone();
    }

    void finishedAllBefore(long number) {
        if (pins == 0) {
            hold.releaseFirst((int) (number - first));
        }
    }

    /** Keeps its events unfinished in the journal, for one that has left its line and has yet to meet its fate. */
    void pin() {
        pins++;
    }

    void unpin() {
        pins--;
        releaseIfDone();
    }

    private void releaseIfDone() {
        if (unfinished == 0 && pins == 0) {
            hold.release();
        }
    }
}
