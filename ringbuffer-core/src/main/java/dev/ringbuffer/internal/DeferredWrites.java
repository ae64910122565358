package dev.ringbuffer.internal;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.concurrent.TimeUnit;

/**
 * Counts the writes of one ring that have been begun and have yet to find room. Each waits in a queue, and then has its
 * turn. The process may end before that queue is worked off, so a close settles all in it at once.
 */
final class DeferredWrites {

    /** Callers that do not wait for their writes could otherwise fill the heap. */
    private static final int MAX_QUEUED = 10_000;

    private static final long CLOSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private int queued;
    private int inTurn;
    private boolean closed;
    private volatile boolean empty = true;

    boolean isEmpty() {
        return empty;
    }

    /** Returns false if the write is to be rejected. */
    synchronized boolean add() {
        if (closed || queued == MAX_QUEUED) {
            return false;
        }
        queued++;
        empty = false;
        return true;
    }

    /** Returns false if the close has settled the write. */
    synchronized boolean beginTurn() {
        if (closed) {
            return false;
        }
        queued--;
        inTurn++;
        return true;
    }

    synchronized void endTurn() {
        inTurn--;
        empty = queued + inTurn == 0;
        notifyAll();
    }

    /** Takes a write out of the queue. Returns false if the close has settled it. */
    synchronized boolean withdraw() {
        boolean open = beginTurn();
        if (open) {
            endTurn();
        }
        return open;
    }

    /**
     * Once the ring has woken its writers: waits briefly for those that have their turn, which count themselves. Returns
     * how many will not have one, and are to be counted as rejected.
     */
    synchronized int close() {
        int settled = queued;
        queued = 0;
        closed = true;
        long start = System.nanoTime();
        try {
            for (long left = CLOSE_NANOS; inTurn > 0 && left > 0; left = Waiters.remaining(start, CLOSE_NANOS)) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return settled;
    }
}
