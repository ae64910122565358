package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Makes one loop's calls: it enters an event's context, answers requests, tries again, and at last gives up. */
final class Calls {

    private static final String NO_LISTENER = "(none)";

    /** Takes the place of a call that is not made, because the ledger is closed. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final Throwable NOT_MADE = new Throwable(null, null, false, false) {};

    private final String ring;
    private final boolean eventsExpire;
    private final Policy policy;
    private final Control control;
    private final Ledger ledger;
    private final Reporter reporter;

    Calls(Feed feed, Policy policy, Control control, Ledger ledger, Reporter reporter) {
        this.ring = feed.name();
        this.eventsExpire = feed.eventsExpire();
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
        Throwable error = first;
        for (Retry retry = new Retry(policy, control, ledger); error != null; error = trySingle(receiver, item)) {
            if (!awaitNextTry(receiver, retry, error, () -> Envelope.hasExpired(item))) {
                return giveUp(receiver.name, item, error);
            }
        }
        return Fate.HANDLED;
    }

    /** Returns each item's fate, or no fates if the batch was handled as a whole. */
    List<Fate> batch(Receiver receiver, List<Object> items, long lostBefore) {
        Throwable error = tryBatch(receiver, items, lostBefore);
        if (error == null) {
            return List.of();
        }
        FailedBatch batch = new FailedBatch(items, (item, own) -> giveUp(receiver.name, item, own));
        Retry retry = new Retry(policy, control, ledger);
        while (batch.keepFailed(error)
                && awaitNextTry(receiver, retry, batch.error(), batch::hasExpired)
                && batch.keepWanted()) {
            error = tryBatch(receiver, batch.open(), lostBefore);
        }
        if (policy.retries().splitOnFailure() && items.size() > 1) {
            batch.tryEachAlone((item, first) -> tryBatch(receiver, List.of(item), first ? lostBefore : 0));
        }
        return batch.giveUpOnTheRest();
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
            reporter.callFailed(receiver.name, e instanceof PartialFailure partial ? partial.first() : e);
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

    /** Returns false, and not always at once, if there is to be no further try. */
    private boolean awaitNextTry(Receiver receiver, Retry retry, Throwable error, BooleanSupplier expired) {
        if (!retry.isAllowed() || expired.getAsBoolean()) {
            return false;
        }
        reporter.retrying(receiver.name, error);
        retry.backOff(expired, eventsExpire);
        return !expired.getAsBoolean();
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
