package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Hold;

/** The events of one take from a journal, which an ordered group finishes in any order. Under the scheduler's lock. */
final class Taking {

    private final Hold hold;
    private final long first;
    private int unfinished;

    /** Its events have the {@link Pending#number}s from {@code first} on. */
    Taking(Hold hold, long first, int events) {
        this.hold = hold;
        this.first = first;
        this.unfinished = events;
    }

    void finishOne() {
        if (--unfinished == 0) {
            hold.release();
        }
    }

    void finishedAllBefore(long number) {
        hold.releaseFirst((int) (number - first));
    }
}
