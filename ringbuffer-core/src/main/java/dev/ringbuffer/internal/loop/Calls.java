package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Interceptor;
import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.internal.feed.Unreadable;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Makes one loop's calls: it enters an event's context, answers requests, tries again, and at last gives up. */
final class Calls {

    private static final String NO_LISTENER = "(none)";

    private static final Fate[] HANDLED_AS_A_WHOLE = {};

    /** Takes the place of a call that is not made, because the ledger is closed. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final Throwable NOT_MADE = new Throwable(null, null, false, false) {};

    final Retry retry;

    final Keeper keeper;

    private final Feed feed;
    private final Control control;
    private final String ring;
    private final boolean eventsExpire;
    private final Policy policy;

    private final Ledger ledger;
    private final Reporter reporter;
    private final Mishaps mishaps;
    private final @Nullable Interceptor interceptor;
    private boolean replaying;

    Calls(Feed feed, Policy policy, Control control, Ledger ledger, Reporter reporter, Mishaps mishaps) {
        this.feed = feed;
        this.control = control;
        this.ring = feed.name();
        this.eventsExpire = feed.eventsExpire();
        this.policy = policy;

        this.ledger = ledger;
        this.reporter = reporter;
        this.mishaps = mishaps;
        this.interceptor = control.interceptor();
        this.retry = new Retry(policy, control, ledger);
        this.keeper = new Keeper(control, ledger, reporter, retry);
    }

    /** Whether the calls from now on are with an event that has had a letter. */
    void setReplaying(boolean replaying) {
        this.replaying = replaying;
        keeper.waitsForRoom = !replaying;
    }

    Fate single(Receiver receiver, Object item) {
        Throwable error = trySingle(receiver, item);
        if (error == null) {
            return Fate.HANDLED;
        }
        retry.begin();
        try {
            return singleAgain(receiver, item, error);
        } finally {
            retry.end();
        }
    }

    private Fate singleAgain(Receiver receiver, Object item, Throwable first) {
        for (Throwable error = first; error != null; ) {
            try {
                if (!awaitNextTry(receiver, error, () -> Envelope.hasExpired(item))) {
                    retry.end(); // before its letter shows, after which a skip must be free for the next event
                    return giveUp(receiver, item, error);
                }
                error = trySingle(receiver, item);
                retry.countTry();
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
        return Fate.HANDLED;
    }

    /** Returns each item's fate, or no fates if the batch was handled as a whole. */
    Fate[] batch(Receiver receiver, List<Object> items, long lostBefore, FailedBatch.Progress progress) {
        Throwable error = tryBatch(receiver, items, lostBefore);
        if (error == null) {
            return HANDLED_AS_A_WHOLE;
        }
        retry.begin();
        try {
            for (FailedBatch batch = null; ; ) {
                try {
                    if (batch == null) {
                        batch = new FailedBatch(items, error, reporter, (item, own) -> giveUp(receiver, item, own));
                    }
                    return batchAgain(
                            receiver,
                            batch,
                            lostBefore,
                            policy.retries().splitOnFailure() && items.size() > 1,
                            progress);
                } catch (VirtualMachineError e) {
                    mishaps.waitOut(e);
                }
            }
        } finally {
            retry.end();
        }
    }

    private Fate[] batchAgain(
            Receiver receiver, FailedBatch batch, long lostBefore, boolean split, FailedBatch.Progress progress) {
        if (batch.course() == FailedBatch.Course.TOGETHER) {
            while (batch.keepHopeful()
                    && awaitNextTry(receiver, batch.error(), batch::isHopeless)
                    && batch.keepHopeful()) {
                batch.note(tryBatch(receiver, batch.open(), lostBefore));
                retry.countTry();
            }
            if (split) {
                batch.split();
                retry.begin(); // one skip ends the tries of the whole, and it takes another to end those that follow
            }
        }
        if (batch.course() == FailedBatch.Course.ALONE_WITH_RETRIES) {
            batch.serveEachAlone(
                    (item, first) -> batchOfOne(receiver, List.of(item), first ? lostBefore : 0), progress);
        } else if (batch.course() == FailedBatch.Course.ALONE_ONCE) {
            retry.goOn();
            batch.tryEachAlone(
                    (item, first) -> tryBatch(receiver, List.of(item), first ? lostBefore : 0),
                    retry::isSkipped,
                    progress);
        }
        retry.end();
        return batch.giveUpOnTheRest();
    }

    Fate batchOfOne(Receiver receiver, List<Object> item, long lostBefore) {
        Fate[] fates = batch(receiver, item, lostBefore, FailedBatch.Progress.IGNORED);
        return fates.length == 0 ? Fate.HANDLED : fates[0];
    }

    /** Gives up on an item without a try, in the name of each listener that takes it. */
    Fate skip(Lineup lineup, Object item) {
        keeper.waitsForRoom = false;
        List<Receiver> takers = null;
        Fate fate = Fate.HANDLED;
        for (int told = 0; takers == null || told < takers.size(); ) {
            try {
                takers = takers != null ? takers : lineup.takersOf(Envelope.open(item));
                if (takers.isEmpty()) {
                    return unclaimed(item);
                }
                Throwable skipped = new RejectedExecutionException("Ring '" + ring + "' was told to skip this event");
                fate = fate.orWorse(giveUpNow(takers.get(told).name, item, skipped));
                told++;
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
        return fate;
    }

    /** Gives up on an item that no listener takes, or passes over it if it is for another group. */
    Fate unclaimed(Object item) {
        while (true) {
            try {
                if (item instanceof Unreadable stored) {
                    return undeliverable(item, stored.error());
                } else if (feed.isWantedElsewhere(Envelope.open(item))) {
                    return Fate.HANDLED;
                }
                return undeliverable(
                        item,
                        new IllegalArgumentException("No listener of ring '%s' takes a %s"
                                .formatted(ring, Envelope.open(item).getClass().getName())));
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
    }

    /** Gives up on an item whose key could not be computed, unless it is only for other groups. */
    Fate keyless(Object item, Throwable error) {
        if (item instanceof Unreadable) {
            return unclaimed(item);
        }
        Object event = Envelope.open(item);
        return !control.wants(event) && feed.isWantedElsewhere(event) ? Fate.HANDLED : undeliverable(item, error);
    }

    /** Gives up on an item for an error that is no listener's. */
    Fate undeliverable(Object item, Throwable error) {
        reporter.callFailed(NO_LISTENER, error);
        if (!feed.isDurable()) {
            return giveUpNow(NO_LISTENER, item, error);
        }
        // Should the bytes become readable again, a replay can give them to the group's only listener.
        Lineup lineup = control.lineup();
        String listener = item instanceof Unreadable && lineup.size() == 1 ? lineup.stage(0)[0].name : NO_LISTENER;
        Object event = item instanceof Unreadable stored ? stored.bytes() : item;
        return keeper.fateOf(error, null, last -> giveUpNow(listener, event, last));
    }

    /** One try. Returns what went wrong, or null. A reply is part of the call, since its caller's stages run in it. */
    @Nullable
    Throwable trySingle(Receiver receiver, Object item) {
        if (!mayCall()) {
            return NOT_MADE;
        }
        ledger.beginCall();
        try {
            if (item instanceof Envelope envelope) {
                callInContext(receiver, envelope);
            } else {
                callSingle(receiver, item, item);
            }
            return null;
        } catch (Throwable e) {
            reporter.callFailed(receiver.name, e);
            return e;
        } finally {
            ledger.endCall();
        }
    }

    private void callInContext(Receiver receiver, Envelope envelope) throws Throwable {
        Object result;
        try (AutoCloseable unused = envelope.context().enter()) {
            result = callSingle(receiver, envelope, envelope.event());
        }
        envelope.reply(result);
    }

    private @Nullable Object callSingle(Receiver receiver, Object item, Object event) throws Throwable {
        return interceptor == null ? receiver.receive(event) : intercept(interceptor, receiver, List.of(item), event);
    }

    private static @Nullable Object intercept(
            Interceptor interceptor, Receiver receiver, List<Object> items, Object argument) throws Throwable {
        return interceptor.around(receiver.name, receiver.batched, items, () -> receiver.receive(argument));
    }

    @Nullable
    Throwable tryBatch(Receiver receiver, List<Object> items, long lostBefore) {
        boolean enveloped = items.get(0) instanceof Envelope; // a ring holds one kind of item
        Object argument = argumentOf(receiver, items, enveloped, lostBefore);
        if (!mayCall()) {
            return NOT_MADE;
        }
        ledger.beginCall();
        try {
            Object result = interceptor == null
                    ? receiver.receive(argument)
                    : intercept(interceptor, receiver, items, argument);
            for (int i = 0; enveloped && i < items.size(); i++) {
                ((Envelope) items.get(i)).replyFromBatch(result);
            }
            return null;
        } catch (Throwable e) {
            reporter.callFailed(receiver.name, e instanceof PartialFailure partial ? partial.first() : e);
            return e;
        } finally {
            ledger.endCall();
        }
    }

    private Object argumentOf(Receiver receiver, List<Object> items, boolean enveloped, long lostBefore) {
        while (true) {
            try {
                return receiver.batchOf(
                        enveloped ? items.stream().map(Envelope::open).toList() : items, lostBefore);
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
    }

    /** The flag is cleared first: a shutdown closes the ledger and then interrupts, so one of the two is noticed. */
    private boolean mayCall() {
        Thread.interrupted(); // one call's interrupt flag must not fail the next
        return !ledger.isClosed();
    }

    /** Returns false, and not always at once, if there is to be no further try. */
    private boolean awaitNextTry(Receiver receiver, Throwable error, BooleanSupplier expired) {
        if (!retry.isAllowed() || expired.getAsBoolean() || reporter.isIncurable(error)) {
            return false;
        }
        retry.goOn();
        reporter.retrying(receiver.name, error);
        retry.backOff(expired, eventsExpire);
        return !expired.getAsBoolean() && !retry.isSkipped();
    }

    /** After a call's last try. */
    Fate giveUp(Receiver receiver, Object item, Throwable error) {
        if (!feed.isDurable()) {
            return giveUpNow(receiver.name, item, error);
        }
        return keeper.fateOf(
                error,
                () -> receiver.batched ? tryBatch(receiver, List.of(item), 0) : trySingle(receiver, item),
                last -> giveUpNow(receiver.name, item, last));
    }

    private Fate giveUpNow(String listener, Object item, Throwable error) {
        if (ledger.isClosed()) {
            return Fate.FAILED; // already counted and reported by the shutdown
        }
        ledger.beginCall(); // a request's caller and the failure handler may block as well as any listener
        try {
            if (item instanceof Envelope envelope) {
                envelope.fail(error);
            }
            return reporter.gaveUp(listener, Envelope.open(item), error, replaying) ? Fate.DEAD_LETTERED : Fate.FAILED;
        } finally {
            ledger.endCall();
        }
    }
}
