package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Clock;
import dev.ringbuffer.internal.sync.PaddedLong;

/**
 * One loop's count of the events that it took and of their fates, which it settles in the order of taking. Only that
 * loop counts, so counting needs no atomic instruction. The group ends a ledger by closing it and reading it once, and
 * ignores what a late listener adds after that.
 */
final class Ledger {

    private static final long NO_CALL = Long.MIN_VALUE;

    private final PaddedLong taken = new PaddedLong();
    private final PaddedLong handled = new PaddedLong();
    private final PaddedLong deadLettered = new PaddedLong();
    private final PaddedLong failed = new PaddedLong();
    private final PaddedLong callStart = new PaddedLong();

    /** The feed's position less {@link #taken}, as the oldest event in flight was taken. */
    private final PaddedLong offset = new PaddedLong();

    private volatile boolean closed;

    Ledger() {
        endCall();
    }

    void took(int events) {
        taken.addRelease(events);
    }

    /** All that is in flight came from the last take, which left the feed at {@code position}. */
    void tookUpTo(long position) {
        offset.setRelease(position - taken.getPlain());
    }

    /** Where in the feed the oldest event in flight stood; beyond every position if there is none. */
    long oldestPosition() {
        long settled = settled();
        return settled < taken() ? settled + offset.getAcquire() : Long.MAX_VALUE;
    }

    /** Once it is closed, what the loop has in hand stays in flight, for the shutdown to count and to save. */
    void settle(Fate fate, int events) {
        if (!closed) {
            (fate == Fate.HANDLED ? handled : fate == Fate.FAILED ? failed : deadLettered).addRelease(events);
        }
    }

    /** The loop is to make no further call, and to settle nothing more. */
    void close() {
        closed = true;
    }

    boolean isClosed() {
        return closed;
    }

    void beginCall() {
        callStart.setRelease(Clock.rough());
    }

    void endCall() {
        callStart.setRelease(NO_CALL);
    }

    long busyNanos() {
        long start = callStart.getAcquire();
        return start == NO_CALL ? 0 : Math.max(0, Clock.exact() - start);
    }

    long taken() {
        return taken.getVolatile();
    }

    long settled() {
        return handled.getVolatile() + deadLettered.getVolatile() + failed.getVolatile();
    }

    long inFlight() {
        long settled = settled();
        return taken() - settled;
    }

    Totals totals() {
        long good = handled.getVolatile();
        long dead = deadLettered.getVolatile();
        long bad = failed.getVolatile();
        return new Totals(good, dead, bad, taken() - good - dead - bad); // taken last: never negative
    }
}
