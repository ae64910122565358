package dev.ringbuffer.internal.loop;

import java.util.List;
import java.util.function.BooleanSupplier;

/** How a group's events are shared out among its loops, and all that depends on that. Safe from any thread. */
interface Dispatch {

    Loop newLoop();

    /** Of the events that are in no loop's own ledger. It is never closed. */
    Ledger ledger();

    /** A condition that comes true when all that has been taken so far is finished. */
    BooleanSupplier mark(List<Loop> loops);

    /** Where in the feed the oldest event stood that is taken and unfinished; beyond every position if there is none. */
    long oldestPosition(List<Loop> loops);

    /** How many calls are being retried. */
    int retrying(List<Loop> loops);

    /** Makes their latest tries their last, and returns how many they are. The caller wakes the loops. */
    int skipRetries(List<Loop> loops);

    /** If the group is paused, gives up on the next event, on the calling thread. Returns whether it did. */
    boolean skipNext();

    /** The items that have left the ring, and that no listener has begun on, oldest first. */
    default List<Object> setAside() {
        return List.of();
    }

    /**
     * The loops must end: counts the items in {@link #ledger()} that listeners have begun on as failed, and returns
     * them.
     */
    default List<Object> abandon(List<Loop> loops) {
        return List.of();
    }
}
