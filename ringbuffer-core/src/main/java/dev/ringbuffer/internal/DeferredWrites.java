package dev.ringbuffer.internal;

/**
 * Counts the writes of one ring that have been begun and have yet to find room. Each waits in a queue, and then has its
 * turn. The process may end before that queue is worked off, so a close settles all in it at once.
 */
final class DeferredWrites {

    /** Callers that do not wait for their writes could otherwise fill the heap. */
    static final int MAX_QUEUED = 10_000;

    private int queued;
    private boolean closed;

    /** The queued ones, and those that have their turn. Written under the lock. */
    private volatile int unfinished;

    boolean isEmpty() {
        return unfinished == 0;
    }

    /** Returns false if the write is to be rejected. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    synchronized boolean add() {
        if (closed || queued == MAX_QUEUED) {
            return false;
        }
        queued++;
        unfinished++;
        return true;
    }

    /** Returns false if the close has settled the write. */
    synchronized boolean beginTurn() {
        queued -= closed ? 0 : 1;
        return !closed;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    synchronized void endTurn() {
        unfinished--;
    }

    /** Returns how many writes will not have their turn, and are to be counted as rejected. */
    synchronized int close() {
        int settled = queued;
        queued = 0;
        closed = true;
        return settled;
    }
}
