package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one loop's calls: it enters an event's context, answers requests, tries again, and at last gives up. */
final class Calls {

    private static final String NO_LISTENER = "(none)";

    /** Takes the place of a call that is not made, because the ledger is closed. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final Throwable NOT_MADE = new Throwable(null, null, false, false) {};

    private final String ring;
    private final Policy policy;
    private final Control control;
    private final Ledger ledger;
    private final Reporter reporter;

    Calls(String ring, Policy policy, Control control, Ledger ledger, Reporter reporter) {
        this.ring = ring;
        this.policy = policy;
        this.control = control;
        this.ledger = ledger;
        this.reporter = reporter;
    }

    Fate single(Receiver receiver, Object item) {
        Throwable error = trySingle(receiver, item);
        return error == null ? Fate.HANDLED : singleAgain(receiver, item, error);
    }

    private Fate singleAgain(Receiver receiver, Object item, Throwable first) {
        Throwable error = tryAgain(receiver, first, () -> trySingle(receiver, item));
        return error == null ? Fate.HANDLED : giveUp(receiver.name, item, error);
    }

    /** Returns each item's fate, or no fates if the batch was handled as a whole. */
    List<Fate> batch(Receiver receiver, List<Object> items, long lostBefore) {
        Throwable first = tryBatch(receiver, items, lostBefore);
        Throwable error = first == null ? null : tryAgain(receiver, first, () -> tryBatch(receiver, items, lostBefore));
        if (error == null) {
            return List.of();
        }
        boolean split = policy.retries().splitOnFailure() && items.size() > 1;
        List<Fate> fates = new ArrayList<>(items.size());
        for (int i = 0; i < items.size(); i++) {
            Throwable own = split ? tryBatch(receiver, items.subList(i, i + 1), i == 0 ? lostBefore : 0) : error;
            fates.add(own == null ? Fate.HANDLED : giveUp(receiver.name, items.get(i), own));
        }
        return fates;
    }

    /** Gives up on an item that no listener takes. */
    Fate unclaimed(Object item) {
        Throwable error = new IllegalArgumentException("No listener of ring '%s' takes a %s"
                .formatted(ring, Envelope.open(item).getClass().getName()));
        reporter.callFailed(NO_LISTENER, error);
        return giveUp(NO_LISTENER, item, error);
    }

    /** One try. Returns what went wrong, or null. */
    private @Nullable Throwable trySingle(Receiver receiver, Object item) {
        if (!mayCall()) {
            return NOT_MADE;
        }
        try {
            if (item instanceof Envelope envelope) {
                callInContext(receiver, envelope);
            } else {
                call(receiver, item);
            }
            return null;
        } catch (Throwable e) {
            reporter.callFailed(receiver.name, e);
            return e;
        }
    }

    private void callInContext(Receiver receiver, Envelope envelope) throws Throwable {
        Object result;
        try (AutoCloseable unused = envelope.context().enter()) {
            result = call(receiver, envelope.event());
        }
        envelope.reply(result);
    }

    private @Nullable Object call(Receiver receiver, Object event) throws Throwable {
        ledger.beginCall();
        try {
            return receiver.receive(event);
        } finally {
            ledger.endCall();
        }
    }

    private @Nullable Throwable tryBatch(Receiver receiver, List<Object> items, long lostBefore) {
        if (!mayCall()) {
            return NOT_MADE;
        }
        try {
            if (items.get(0) instanceof Envelope) { // a ring holds one kind of item
                Object result =
                        call(receiver, items.stream().map(Envelope::open).toList(), lostBefore);
                items.forEach(item -> ((Envelope) item).replyFromBatch(result));
            } else {
                call(receiver, items, lostBefore);
            }
            return null;
        } catch (Throwable e) {
            reporter.callFailed(receiver.name, e);
            return e;
        }
    }

    private @Nullable Object call(Receiver receiver, List<Object> events, long lostBefore) throws Throwable {
        ledger.beginCall();
        try {
            return receiver.receiveBatch(events, lostBefore);
        } finally {
            ledger.endCall();
        }
    }

    /** The flag is cleared first: a shutdown closes the ledger and then interrupts, so one of the two is noticed. */
    private boolean mayCall() {
        Thread.interrupted(); // one call's interrupt flag must not fail the next
        return !ledger.isClosed();
    }

    /** Makes the remaining tries after a failed one. Returns the last error, or null after a success. */
    private @Nullable Throwable tryAgain(Receiver receiver, Throwable first, Supplier<@Nullable Throwable> attempt) {
        Policy.Retries retries = policy.retries();
        long pause = retries.firstPause();
        Throwable error = first;
        for (long tries = 1; error != null && retries.allowAnotherAfter(tries) && !ledger.isClosed(); tries++) {
            reporter.retrying(receiver.name, error);
            backOff(pause);
            pause = retries.pauseAfter(pause);
            error = attempt.get();
        }
        return error;
    }

    /** At shutdown a pause is cut to a tenth of the timeout, so that a long one does not use up the last chance. */
    private void backOff(long nanos) {
        long start = System.nanoTime();
        Idling.park(control.changes, () -> control.isShuttingDown() || ledger.isClosed(), start, nanos);
        Idling.park(control.changes, ledger::isClosed, start, Math.min(nanos, policy.shutdownTimeout() / 10));
    }

    private Fate giveUp(String listener, Object item, Throwable error) {
        if (ledger.isClosed()) {
            return Fate.FAILED; // already counted and reported by the shutdown
        }
        if (item instanceof Envelope envelope) {
            envelope.fail(error);
        }
        return reporter.gaveUp(listener, Envelope.open(item), error) ? Fate.DEAD_LETTERED : Fate.FAILED;
    }
}
