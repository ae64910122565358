package dev.ringbuffer.drain;

import dev.ringbuffer.drain.Ledger.Fate;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Envelope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls the listeners for one loop, tries failed calls again, and enters each event's fate in the ledger. */
final class Delivery {

    private static final String NO_LISTENER = "(none)";

    private final Drainer drainer;
    private final Ledger ledger;
    private final DrainSettings.Retry retry;
    private final BooleanSupplier abandoned;

    Delivery(Drainer drainer, Ledger ledger, BooleanSupplier abandoned) {
        this.drainer = drainer;
        this.ledger = ledger;
        this.retry = drainer.settings.retry();
        this.abandoned = abandoned;
    }

    void deliver(List<Object> items, List<Listener> listeners) {
        long start = System.nanoTime();
        if (Drainer.anyBatched(listeners)) {
            deliverByListener(items, listeners);
        } else {
            deliverByEvent(items, listeners);
        }
        drainer.batchDone(System.nanoTime() - start);
    }

    /** Settles each event as soon as all have seen it, so that a slow listener's progress shows. */
    private void deliverByEvent(List<Object> items, List<Listener> listeners) {
        for (int i = 0; i < items.size() && !abandoned.getAsBoolean(); i++) {
            Object item = items.get(i);
            Fate fate = null;
            for (int j = 0; j < listeners.size(); j++) {
                Listener listener = listeners.get(j);
                if (fits(listener, item)) {
                    fate = worse(fate, callSingle(listener, item));
                }
            }
            settle(fate != null ? fate : unclaimed(item));
        }
    }

    private void deliverByListener(List<Object> items, List<Listener> listeners) {
        long overwritten = drainer.ring.overwritten();
        @Nullable Fate[] fates = new Fate[items.size()];
        for (Listener listener : listeners) {
            List<Object> fitting = new ArrayList<>(items.size());
            for (Object item : items) {
                if (fits(listener, item)) {
                    fitting.add(item);
                }
            }
            Fate[] outcomes = new Fate[fitting.size()];
            if (!listener.batched) {
                Arrays.setAll(outcomes, i -> callSingle(listener, fitting.get(i)));
            } else if (!fitting.isEmpty()) {
                callBatch(listener, fitting, listener.lostSinceLastBatch(overwritten), outcomes);
            }
            for (int i = 0, next = 0; i < fates.length; i++) {
                if (fits(listener, items.get(i))) {
                    fates[i] = worse(fates[i], outcomes[next++]);
                }
            }
        }
        for (int i = 0; i < fates.length; i++) {
            Fate fate = fates[i];
            settle(fate != null ? fate : unclaimed(items.get(i)));
        }
    }

    /** Once the loop is abandoned, what it has in hand stays in flight, for the shutdown to count and to save. */
    private void settle(Fate fate) {
        if (!abandoned.getAsBoolean()) {
            ledger.settle(fate);
        }
    }

    private Fate callSingle(Listener listener, Object item) {
        Throwable error = trySingle(listener, item);
        if (error != null) {
            error = tryAgain(listener, error, () -> trySingle(listener, item));
        }
        return error == null ? Fate.HANDLED : giveUp(listener.name, item, error);
    }

    private void callBatch(Listener listener, List<Object> items, long lostBefore, Fate[] outcomes) {
        Throwable first = tryBatch(listener, items, lostBefore);
        Throwable error = first == null ? null : tryAgain(listener, first, () -> tryBatch(listener, items, lostBefore));
        if (error == null) {
            Arrays.fill(outcomes, Fate.HANDLED);
            return;
        }
        boolean split = retry.splitOnFailure() && items.size() > 1;
        for (int i = 0; i < outcomes.length; i++) {
            Throwable own = split ? tryBatch(listener, items.subList(i, i + 1), i == 0 ? lostBefore : 0) : error;
            outcomes[i] = own == null ? Fate.HANDLED : giveUp(listener.name, items.get(i), own);
        }
    }

    /** One try. Returns what went wrong, or null. */
    private @Nullable Throwable trySingle(Listener listener, Object item) {
        try {
            if (item instanceof Envelope envelope) {
                Object result;
                try (AutoCloseable unused = envelope.enter()) {
                    result = call(listener, envelope.event());
                }
                envelope.reply(result);
            } else {
                call(listener, item);
            }
            return null;
        } catch (Throwable e) {
            return drainer.noteError(listener.name, e);
        }
    }

    private @Nullable Throwable tryBatch(Listener listener, List<Object> items, long lostBefore) {
        try {
            Batch<Object> batch = new Batch<>(items, lostBefore);
            boolean enveloped = items.get(0) instanceof Envelope; // a ring holds one kind of item
            if (enveloped) {
                batch.replaceAll(Envelope::open);
            }
            Object result = call(listener, batch);
            if (enveloped) {
                items.forEach(item -> ((Envelope) item).replyFromBatch(result));
            }
            return null;
        } catch (Throwable e) {
            return drainer.noteError(listener.name, e);
        }
    }

    private @Nullable Object call(Listener listener, Object argument) throws Throwable {
        Thread.interrupted(); // one call's interrupt flag must not fail the next
        if (abandoned.getAsBoolean()) {
            throw new Abandoned();
        }
        ledger.beginCall();
        try {
            return listener.handler.handle(argument);
        } finally {
            ledger.endCall();
        }
    }

    /** Makes the remaining tries after a failed one. Returns the last error, or null after a success. */
    private @Nullable Throwable tryAgain(Listener listener, Throwable first, Supplier<@Nullable Throwable> attempt) {
        long longest = Checks.nanos(retry.maxBackoff());
        long pause = Math.min(longest, Checks.nanos(retry.backoff()));
        Throwable error = first;
        for (long tries = 1; error != null && (retry.maxAttempts() < 0 || tries < retry.maxAttempts()); tries++) {
            if (abandoned.getAsBoolean()) {
                break;
            }
            Throwable latest = error;
            Drainer.observe(() -> drainer.failures.retrying(listener.name, latest));
            backOff(pause);
            pause = pause > longest / 2 ? longest : pause * 2;
            error = attempt.get();
        }
        return error;
    }

    /** At shutdown a pause is cut to a tenth of the timeout, so that a long one does not use up the last chance. */
    private void backOff(long nanos) {
        long start = System.nanoTime();
        WaitStrategy.park(drainer.orders, () -> drainer.isShuttingDown() || abandoned.getAsBoolean(), start, nanos);
        long atShutdown = Math.min(nanos, Checks.nanos(drainer.settings.shutdownTimeout()) / 10);
        WaitStrategy.park(drainer.orders, abandoned, start, atShutdown);
    }

    private Fate unclaimed(Object item) {
        Throwable error = new IllegalArgumentException("No listener of ring '%s' takes a %s"
                .formatted(drainer.ring.name(), Envelope.open(item).getClass().getName()));
        return giveUp(NO_LISTENER, item, drainer.noteError(NO_LISTENER, error));
    }

    private Fate giveUp(String listener, Object item, Throwable error) {
        if (abandoned.getAsBoolean()) {
            return Fate.FAILED; // already counted and reported by the shutdown
        }
        if (item instanceof Envelope envelope) {
            envelope.fail(error);
        }
        try {
            drainer.failures.gaveUp(listener, error);
            return drainer.failures.deadLetter(listener, Envelope.open(item), error) ? Fate.DEAD_LETTERED : Fate.FAILED;
        } catch (Throwable e) {
            return Fate.FAILED;
        }
    }

    private static boolean fits(Listener listener, Object item) {
        return listener.type.isInstance(Envelope.open(item));
    }

    private static Fate worse(@Nullable Fate known, Fate next) {
        return known == null || next.compareTo(known) > 0 ? next : known;
    }

    /** Takes the place of a call that is no longer to be made. */
    static final class Abandoned extends Exception {
        Abandoned() {
            super(null, null, false, false);
        }
    }
}
