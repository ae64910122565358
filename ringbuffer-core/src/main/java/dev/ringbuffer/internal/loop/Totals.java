package dev.ringbuffer.internal.loop;

/** The sum of one or more ledgers. */
public record Totals(long handled, long deadLettered, long failed, long inFlight) {

    static final Totals NONE = new Totals(0, 0, 0, 0);

    long settled() {
        return handled + deadLettered + failed;
    }

    long taken() {
        return settled() + inFlight;
    }

    Totals plus(Totals other) {
        return new Totals(
                handled + other.handled,
                deadLettered + other.deadLettered,
                failed + other.failed,
                inFlight + other.inFlight);
    }

    /** So many of those in flight have failed, and any others are back in their ring. */
    Totals endedWithFailed(long events) {
        return new Totals(handled, deadLettered, failed + events, 0);
    }
}
