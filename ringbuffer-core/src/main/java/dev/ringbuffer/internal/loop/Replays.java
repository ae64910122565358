package dev.ringbuffer.internal.loop;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The events that have been handed back to the listeners of one group. They had their fates, and so enter no ledger.
 *
 * <p><b>Invariant.</b> A replay is in the list from the moment that it is admitted until it is either finished or given
 * back, never both. Those that loops have in hand are the first of the list.
 */
final class Replays {

    /** One event, for one listener. */
    static final class Replay extends AgeList.Link<Replay> {
        final Receiver receiver;

        /** The event alone. */
        final List<Object> items;

        private final Runnable giveBack;
        private final Consumer<Boolean> finished;
        private final long admittedAt = System.nanoTime();
        private long number;
        private boolean listed;

        Replay(Receiver receiver, Object event, Runnable giveBack, Consumer<Boolean> finished) {
            this.finished = finished;
            this.receiver = receiver;
            this.items = List.of(event);
            this.giveBack = giveBack;
        }
    }

    private final AgeList<Replay> list = new AgeList<>();
    private int size;

    /** The oldest that no loop has taken. Written under the lock, and read without by loops. */
    private volatile @Nullable Replay waiting;

    private boolean open;
    private long admitted;
    private long finished;
    private long failures;

    /** Written under the lock, and read without by writers. */
    private volatile int inHand;

    synchronized void open() {
        open = true;
    }

    /** Returns false if no loop will come for it. The caller wakes the loops. */
    synchronized boolean admit(Replay replay) {
        if (open) {
            list.add(replay);
            replay.number = ++admitted;
            replay.listed = true;
            size++;
            if (waiting == null) {
                waiting = replay;
            }
        }
        return open;
    }

    boolean anyWaiting() {
        return waiting != null;
    }

    boolean anyInHand() {
        return inHand > 0;
    }

    synchronized @Nullable Replay take() {
        Replay next = open ? waiting : null;
        if (next != null) {
            inHand++;
            waiting = next.newer;
        }
        return next;
    }

    /** Its listener has handled it, or has given up on it anew. */
    synchronized void finish(Replay replay, Fate fate) {
        if (remove(replay)) {
            finished++;
            failures += fate == Fate.HANDLED ? 0 : 1;
            try {
                replay.finished.accept(fate != Fate.FAILED); // under the lock, so that a flush waits for it
            } catch (Throwable e) {
                // Its letter stays unfinished, which at worst repeats it.
            }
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
        for (Replay first; (first = closeAndPeek()) != null; ) {
            giveBack(first);
        }
    }

    private synchronized @Nullable Replay closeAndPeek() {
        open = false;
        return list.oldest();
    }

    private synchronized boolean remove(Replay replay) {
        if (!replay.listed) {
            return false;
        }
        Replay first = waiting;
        if (first == null || replay.number < first.number) {
            inHand--;
        } else if (replay.number == first.number) {
            waiting = replay.newer;
        }
        list.remove(replay);
        replay.listed = false;
        size--;
        return true;
    }

    synchronized int unfinished() {
        return size;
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
        Replay oldest = list.oldest();
        return oldest == null ? 0 : System.nanoTime() - oldest.admittedAt;
    }

    /** A condition that comes true when all that have been admitted so far are gone. */
    synchronized BooleanSupplier mark() {
        long last = admitted;
        return () -> isPast(last);
    }

    private synchronized boolean isPast(long number) {
        Replay oldest = list.oldest();
        return oldest == null || oldest.number > number;
    }
}
