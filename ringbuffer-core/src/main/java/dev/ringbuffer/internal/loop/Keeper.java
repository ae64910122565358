package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one loop from giving up on a durable event where that is safer in its file. In a shutdown, it may have failed only
 * because the application is ending. And a full dead-letter ring would lose it, so its tries go on until there is room, or
 * it is skipped.
 */
final class Keeper {

    /** False for a replay, whose old letter stays if a new one finds no room, and on an operator's thread. */
    boolean waitsForRoom = true;

    private final Control control;
    private final Ledger ledger;
    private final Reporter reporter;
    private final Retry retry;

    Keeper(Control control, Ledger ledger, Reporter reporter, Retry retry) {
        this.control = control;
        this.ledger = ledger;
        this.reporter = reporter;
        this.retry = retry;
    }

    /** {@code attempt} makes another try and returns its error; it is null if there is no call to make. */
    Fate fateOf(Throwable first, @Nullable Supplier<@Nullable Throwable> attempt, Function<Throwable, Fate> giveUp) {
        Throwable error = first;
        boolean waiting = false;
        try {
            while (true) {
                boolean curable = attempt != null && !reporter.isIncurable(error);
                boolean blocked = isBlocked(waiting);
                if (control.isShuttingDown() && (curable || blocked)) {
                    leaveForTheNextStart();
                    return Fate.FAILED;
                }
                Fate fate = blocked ? Fate.FAILED : giveUp.apply(error);
                if (fate != Fate.FAILED
                        || !(blocked || isBlocked(waiting))) { // another loop may have taken the last room
                    return fate;
                }
                if (waiting) {
                    retry.backOff(() -> false, false);
                } else {
                    waiting = true;
                    retry.begin();
                    retry.goOn();
                }
                if (attempt != null && curable && !retry.isSkipped()) {
                    Throwable again = attempt.get();
                    if (again == null) {
                        return Fate.HANDLED;
                    }
                    error = again instanceof PartialFailure partial ? partial.first() : again;
                }
            }
        } finally {
            if (waiting) {
                retry.end();
            }
        }
    }

    private boolean isBlocked(boolean waiting) {
        return waitsForRoom && !ledger.isClosed() && !(waiting && retry.isSkipped()) && reporter.lettersAreBlocked();
    }

    /** The group drains no further, and takes the event back as it closes this loop's ledger. */
    private void leaveForTheNextStart() {
        control.cutShutdownShort();
        Idling.park(control.changes, ledger::isClosed, 0, Waiters.FOREVER);
    }
}
