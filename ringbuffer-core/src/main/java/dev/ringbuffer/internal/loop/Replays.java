package dev.ringbuffer.internal.loop;

import java.util.LinkedList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The events that have been handed back to the listeners of one group. They had their fates, and so enter no ledger.
 *
 * <p><b>Invariant.</b> A replay is in the list from the moment that it is admitted until it is either finished or given
 * back, never both. Those that loops have in hand are the first of the list.
 */
final class Replays {

    /** One event, for one listener. */
    static final class Replay {
        final Receiver receiver;

        /** The event alone. */
        final List<Object> items;

        private final Runnable giveBack;
        private final long admittedAt = System.nanoTime();
        private long number;

        Replay(Receiver receiver, Object event, Runnable giveBack) {
            this.receiver = receiver;
            this.items = List.of(event);
            this.giveBack = giveBack;
        }
    }

    /** Linked, since running out of memory as an {@code ArrayDeque} grows would corrupt it. */
    @SuppressWarnings("JdkObsolete")
    private final List<Replay> unfinished = new LinkedList<>();

    private boolean open;
    private long admitted;
    private long finished;
    private long failures;

    // Written under the lock, and read without by loops and by writers.
    private volatile boolean anyWaiting;
    private volatile boolean anyInHand;

    private int inHand;

    synchronized void open() {
        open = true;
    }

    /** Returns false if no loop will come for it. The caller wakes the loops. */
    synchronized boolean admit(Replay replay) {
        if (open) {
            unfinished.add(replay);
            replay.number = ++admitted;
            publish();
        }
        return open;
    }

    boolean anyWaiting() {
        return anyWaiting;
    }

    boolean anyInHand() {
        return anyInHand;
    }

    synchronized @Nullable Replay take() {
        Replay next = open && anyWaiting ? unfinished.get(inHand++) : null;
        publish();
        return next;
    }

    /** Its listener has handled it, or has given up on it anew. */
    synchronized void finish(Replay replay, Fate fate) {
        if (remove(replay)) {
            finished++;
            failures += fate == Fate.HANDLED ? 0 : 1;
        }
    }

    /** Returns a replay that will not be finished to where it came from, unless that is done. */
    void giveBack(Replay replay) {
        if (remove(replay)) {
            try {
                replay.giveBack.run();
            } catch (Throwable e) {
                // It is its owner's again, and the others have yet to be returned.
            }
        }
    }

    /** Gives back the oldest that no loop has, and returns whether there was one. */
    boolean giveBackNext() {
        Replay next = take();
        if (next != null) {
            giveBack(next);
        }
        return next != null;
    }

    /** Admits no more, and gives all back, oldest first. */
    void close() {
        for (Replay oldest; (oldest = closeAndPeek()) != null; ) {
            giveBack(oldest);
        }
    }

    private synchronized @Nullable Replay closeAndPeek() {
        open = false;
        return unfinished.isEmpty() ? null : unfinished.get(0);
    }

    private synchronized boolean remove(Replay replay) {
        int index = unfinished.indexOf(replay);
        if (index >= 0) {
            unfinished.remove(index);
            inHand -= index < inHand ? 1 : 0;
            publish();
        }
        return index >= 0;
    }

    private void publish() {
        anyWaiting = unfinished.size() > inHand;
        anyInHand = inHand > 0;
    }

    synchronized int unfinished() {
        return unfinished.size();
    }

    synchronized long finished() {
        return finished;
    }

    synchronized long failures() {
        return failures;
    }

    /** How many loops have ever taken and not given back. */
    synchronized long taken() {
        return finished + inHand;
    }

    /** How long ago the oldest unfinished one was admitted; 0 if there is none. */
    synchronized long oldestNanos() {
        return unfinished.isEmpty() ? 0 : System.nanoTime() - unfinished.get(0).admittedAt;
    }

    /** A condition that comes true when all that have been admitted so far are gone. */
    synchronized BooleanSupplier mark() {
        long last = admitted;
        return () -> isPast(last);
    }

    private synchronized boolean isPast(long number) {
        return unfinished.isEmpty() || unfinished.get(0).number > number;
    }
}
