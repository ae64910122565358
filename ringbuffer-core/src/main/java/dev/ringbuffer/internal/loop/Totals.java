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

    Totals withoutInFlight() {
        return new Totals(handled, deadLettered, failed, 0);
    }

    Totals withInFlightFailed() {
        return new Totals(handled, deadLettered, failed + inFlight, 0);
    }
}
