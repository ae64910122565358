package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Clock;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's work: wait, gather a batch, deliver it.
 *
 * <p><b>Invariant.</b> Events leave the feed and enter the ledger under one lock, which no writer touches. So whoever
 * has changed the {@link Control} and then held that lock knows that each event is in the feed or in the ledger, and that
 * every later take sees the change. The events in flight are always the last ones in the hand.
 *
 * <p><b>No hoarding.</b> A loop with competitors takes events for the listeners of single events one by one, each when it
 * is ready to call them, so none waits in its hand while another loop idles. The same goes for events that can expire.
 * That cannot hold for a listener behind a batch listener, which must have had the whole batch first.
 */
final class DrainLoop extends Loop {

    /** The longest turn of replays. New events then get a turn as long, so that neither starves the other. */
    private static final long REPLAY_TURN_NANOS = 100_000_000;

    private final Replays replays;
    private final boolean takesLate;
    private final BooleanSupplier eventOrChange;
    private volatile @Nullable Hand inHand;

    /** Whether the last take found less than it asked for. */
    private boolean caughtUp;

    private long nextReplayTurn = System.nanoTime();

    DrainLoop(Feed feed, Policy policy, Control control, Reporter reporter) {
        super(feed, policy, control, reporter, new TakeLock());
        this.replays = control.replays;
        this.takesLate = policy.concurrency() > 1 || feed.eventsExpire();
        this.eventOrChange = () -> !feed.isEmpty() || replays.anyWaiting() || stopping || !control.isTaking();
        calls.keeper.hasReplays = () -> replays.anyWaiting() && !stopping && control.isTaking();
        calls.keeper.makeReplays = () -> replayForOneTurn(System.nanoTime());
    }

    @Override
    boolean isOver() {
        return stopping;
    }

    @Override
    List<Object> inHand() {
        Hand hand = inHand;
        return hand == null ? List.of() : hand.items();
    }

    @Override
    void giveUpOnTheHand(Throwable error) {
        Hand hand = inHand;
        for (long left; hand != null && !ledger.isClosed() && (left = ledger.inFlight()) > 0; ) {
            Fate fate = Fate.FAILED;
            try {
                hand.decode();
                fate = calls.undeliverable(hand.get(hand.size() - (int) left), error);
            } catch (Throwable e) {
                // It has failed, then.
            }
            ledger.settle(fate, 1);
        }
        finishTheHand();
        letGo();
    }

    @Override
    void finishTheHand() {
        Hand hand = inHand;
        if (hand != null && !(ledger.isClosed() && feed.isDurable())) {
            hand.finish(hand.size());
        }
    }

    private void letGo() {
        if (!ledger.isClosed()) { // or else the group has yet to save the events, and to answer the requests
            inHand = null;
        }
    }

    @Override
    void step() {
        Lineup lineup = control.lineup();
        if (lineup.stages() == 0 || !control.isTaking()) {
            Idling.park(control.changes, () -> stopping || control.isTaking(), 0, Waiters.FOREVER);
            return;
        }
        if (replays.anyWaiting() && (caughtUp || System.nanoTime() - nextReplayTurn >= 0)) {
            long start = System.nanoTime();
            replayForOneTurn(start);
            long end = System.nanoTime();
            nextReplayTurn = end + Math.min(end - start, REPLAY_TURN_NANOS);
        }
        deliver(new Delivery(lineup, takesLate && !lineup.isBatched(0), feed, calls, ledger, mishaps));

        if (caughtUp) {
            idler.idle(feed, eventOrChange, 0, Waiters.FOREVER);
        }
    }

    private void replayForOneTurn(long start) {
        for (int count = 0; count < policy.batchSize() && System.nanoTime() - start < REPLAY_TURN_NANOS; count++) {
            Replays.Replay next;
            taking.lockAsLoop();
            try {
                next = !stopping && control.isTaking() ? replays.take() : null;
            } finally {
                taking.unlock();
            }
            if (next == null) {
                return;
            }
            replay(next);
        }
    }

    private void replay(Replays.Replay replay) {
        Fate fate;
        calls.setReplaying(true);
        try {
            fate = replay.receiver.batched
                    ? calls.batchOfOne(replay.receiver, replay.items, 0)
                    : calls.single(replay.receiver, replay.items.get(0));
        } catch (Throwable e) {
            replays.giveBack(replay);
            throw e;
        } finally {
            calls.setReplaying(false);
        }
        if (!ledger.isClosed()) { // or else the group gives it back
            replays.finish(replay, fate);
        }
        mishaps.batchDone();
    }

    private void deliver(Delivery delivery) {
        inHand = delivery.hand;
        long start = policy.maxDelay() == 0 ? 0 : System.nanoTime();
        long nanos = gather(delivery);
        if (delivery.hand.size() > 0) {
            if (delivery.hasStagesLeft()) {
                nanos += fillUp(delivery, start);
                nanos += delivery.serveStagesLeft();
            }
            reporter.batchDone(nanos);
            mishaps.batchDone();
        }
        letGo();
    }

    /** Takes what is waiting. Returns the nanoseconds that this took if it called listeners, and otherwise 0. */
    private long gather(Delivery delivery) {
        if (!delivery.servesAsTaken) {
            take(delivery, policy.batchSize() - delivery.hand.size());
            return 0;
        }
        if (!take(delivery, 1)) {
            return 0;
        }
        long start = Clock.exact();
        BooleanSupplier enough = endOfRun(delivery, start);
        do {
            delivery.serveNewest();
        } while (hasRoom(delivery.hand) && enough != null && !enough.getAsBoolean() && take(delivery, 1));
        return Clock.exact() - start;
    }

    /** Null if the run is to end after its first event. */
    private @Nullable BooleanSupplier endOfRun(Delivery delivery, long start) {
        try {
            if (delivery.hasStagesLeft()) {
                return feed.mark(); // those stages wait for this run, so new arrivals must not keep it going
            }
            return feed.eventsExpire() ? null : () -> Clock.rough() - start > RUN_NANOS;
        } catch (VirtualMachineError e) {
            return null;
        }
    }

    /** Gathers on until a batch that was begun at {@code start} is full or due. Returns as {@link #gather} does. */
    private long fillUp(Delivery delivery, long start) {
        long delay = policy.maxDelay();
        long nanos = 0;
        for (boolean last = delay == 0; !last && hasRoomAndTime(delivery, start); ) {
            last = isWanted();
            if (last && policy.concurrency() > 1 && feed.isShortOfRoom()) {
                wakeTheOthers();
            } else if (!last) {
                try {
                    BooleanSupplier eventOrDue = () -> !feed.isEmpty() || !mayTake(delivery) || isWanted();
                    idler.idle(feed, eventOrDue, start, delay);
                } catch (VirtualMachineError e) {
                    last = true; // without memory to wait, the batch goes out early
                }
            }
            nanos += gather(delivery);
        }
        return nanos;
    }

    /** Their batches hold room too. Without memory to wake them, the next event does. */
    private void wakeTheOthers() {
        try {
            control.wakeLoops();
        } catch (VirtualMachineError e) {
            // The batch in hand must go out all the same.
        }
    }

    /** Whether somebody waits for this loop, so that no batch should wait to fill up. */
    private boolean isWanted() {
        return control.isFlushing() || replays.anyWaiting() || feed.isShortOfRoom();
    }

    private boolean hasRoomAndTime(Delivery delivery, long start) {
        return hasRoom(delivery.hand) && mayTake(delivery) && Waiters.remaining(start, policy.maxDelay()) > 0;
    }

    private boolean hasRoom(Hand hand) {
        return hand.size() < policy.batchSize() && !hand.isFull();
    }

    private boolean mayTake(Delivery delivery) {
        return !stopping && control.isTaking() && delivery.goOnWith(control.lineup());
    }

    /** Returns whether it got all {@code limit} events. What came into the hand before an error is still delivered. */
    private boolean take(Delivery delivery, int limit) {
        Hand hand = delivery.hand;
        int before = hand.size();
        try {
            taking.lockAsLoop();
            try {
                caughtUp = !mayTake(delivery) || (feed.take(hand, limit) < limit && !hand.isFull());
            } finally {
                ledger.took(hand.size() - before);
                try {
                    if (hand.size() > before && (before == 0 || !delivery.hasStagesLeft())) {
                        ledger.tookUpTo(feed.position());
                    }
                } finally {
                    taking.unlock();
                }
            }
        } catch (Throwable e) {
            caughtUp = false;
            mishaps.pauseAfter(e);
        }
        decode(hand);
        return hand.size() - before == limit;
    }

    private void decode(Hand hand) {
        while (true) {
            try {
                hand.decode();
                return;
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
    }
}
