package dev.ringbuffer.drain;

import dev.ringbuffer.internal.Cursor;

/**
 * One loop's count of the events that it took and of their fates. Only that loop writes it, so counting needs no atomic
 * instruction. The drainer closes the books by reading them once, and ignores what a late listener adds after that.
 */
final class Ledger {

    /** In rising order of severity: among several listeners, an event has the worst fate that any gave it. */
    enum Fate {
        HANDLED,
        DEAD_LETTERED,
        FAILED
    }

    /** The sum of one or more ledgers. */
    record Totals(long handled, long deadLettered, long failed, long inFlight) {
        static final Totals NONE = new Totals(0, 0, 0, 0);

        Totals plus(Totals other) {
            return new Totals(
                    handled + other.handled,
                    deadLettered + other.deadLettered,
                    failed + other.failed,
                    inFlight + other.inFlight);
        }

        Totals withInFlightFailed() {
            return new Totals(handled, deadLettered, failed + inFlight, 0);
        }
    }

    private static final long NO_CALL = Long.MIN_VALUE;

    private final Cursor taken = new Cursor();
    private final Cursor[] fates = {new Cursor(), new Cursor(), new Cursor()};
    private final Cursor callStart = new Cursor();

    Ledger() {
        endCall();
    }

    void took(int events) {
        taken.addCount(events, true);
    }

    @SuppressWarnings("EnumOrdinal")
    void settle(Fate fate) {
        fates[fate.ordinal()].addCount(1, true);
    }

    void beginCall() {
        callStart.setRelease(System.nanoTime());
    }

    void endCall() {
        callStart.setRelease(NO_CALL);
    }

    long busyNanos() {
        long start = callStart.getAcquire();
        return start == NO_CALL ? 0 : Math.max(0, System.nanoTime() - start);
    }

    long taken() {
        return taken.count();
    }

    long settled() {
        return fates[0].count() + fates[1].count() + fates[2].count();
    }

    Totals totals() {
        long handled = fates[0].count();
        long deadLettered = fates[1].count();
        long failed = fates[2].count();
        return new Totals(
                handled, deadLettered, failed, taken() - handled - deadLettered - failed); // taken last: never negative
    }
}
