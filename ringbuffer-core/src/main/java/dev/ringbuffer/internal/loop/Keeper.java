package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one loop from giving up on a durable event where that is safer in its file. In a shutdown, it may have failed only
 * because the application is ending. And a full dead-letter ring would lose it, so its tries go on until there is room, or
 * it is skipped.
 *
 * <p><b>Progress.</b> A letter keeps its room until its replay is finished, so no replay may wait for an event that is
 * held: a loop either {@link #parks} the job, or has to {@link #makeReplays} between its tries.
 */
final class Keeper {

    /** Ends the run of a job that is to wait for room without a loop. */
    @SuppressWarnings("serial")
    static final class NoRoom extends RuntimeException {

        /** Whether another try might succeed. */
        final boolean curable;

        private NoRoom(boolean curable) {
            super(null, null, false, false);
            this.curable = curable;
        }
    }

    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final NoRoom[] NO_ROOM = {new NoRoom(false), new NoRoom(true)};

    /** False for a replay, whose old letter stays if a new one finds no room, and on an operator's thread. */
    boolean waitsForRoom = true;

    /** Whether it throws {@link NoRoom} in place of waiting. */
    boolean parks;

    /** Whether a skip has ended the wait of a parked job, for the next event that it gives up on. */
    boolean skipsOne;

    /** For a loop that does not park: whether it could make a replay now, which ends a pause, and how it does so. */
    BooleanSupplier hasReplays = () -> false;

    Runnable makeReplays = () -> {};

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
        boolean skipped = skipsOne;
        skipsOne = false;
        try {
            while (true) {
                boolean curable = attempt != null && !reporter.isIncurable(error);
                skipped |= waiting && retry.isSkipped();
                boolean blocked = !skipped && isBlocked();
                if (control.isShuttingDown() && (curable || blocked)) {
                    leaveForTheNextStart();
                    return Fate.FAILED;
                }
                Fate fate = blocked ? Fate.FAILED : giveUp.apply(error);
                if (fate != Fate.FAILED
                        || skipped
                        || !(blocked || isBlocked())) { // another loop may have taken the last room
                    return fate;
                }
                if (parks) {
                    throw NO_ROOM[curable ? 1 : 0];
                } else if (waiting) {
                    pause();
                } else {
                    waiting = true;
                    beginTries();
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

    private boolean isBlocked() {
        return waitsForRoom && !ledger.isClosed() && reporter.lettersAreBlocked();
    }

    private void beginTries() {
        retry.begin();
        retry.goOn();
    }

    private void pause() {
        retry.backOff(hasReplays, false);
        if (hasReplays.getAsBoolean() && retry.endUnlessSkipped()) { // so that a skip meanwhile is for those
            makeReplays.run();
            beginTries();
        }
    }

    /** The group drains no further, and takes the event back as it closes this loop's ledger. */
    private void leaveForTheNextStart() {
        control.cutShutdownShort();
        Idling.park(control.changes, ledger::isClosed, 0, Waiters.FOREVER);
    }
}
