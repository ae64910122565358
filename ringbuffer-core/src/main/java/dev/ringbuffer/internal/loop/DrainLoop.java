package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Clock;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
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
 *
 * <p><b>No death.</b> Only its group ends a loop. After an error outside the listeners, it pauses and goes on: see {@link
 * Mishaps}.
 */
final class DrainLoop {

    /**
     * Events that are taken one by one are timed as one batch, until the rough clock says that this much has passed:
     * timing a quick event costs more than delivering it. A request, for which a caller waits, is always timed alone.
     */
    private static final long RUN_NANOS = 100_000;

    /** The longest turn of replays. New events then get a turn as long, so that neither starves the other. */
    private static final long REPLAY_TURN_NANOS = 100_000_000;

    final Ledger ledger = new Ledger();
    final Mishaps mishaps;

    private final Feed feed;
    private final Policy policy;
    private final Control control;
    private final Reporter reporter;
    private final Calls calls;
    private final Replays replays;
    private final boolean takesLate;
    private final Turn taking = new Turn();
    private final AtomicInteger wantingTheLock = new AtomicInteger();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final BooleanSupplier eventOrChange;
    private volatile boolean stopping;
    private volatile @Nullable Hand inHand;

    /** Cleared under {@link #taking}, so that an interrupt cannot reach the executor's next task. */
    private volatile @Nullable Thread thread;

    private Idling idling;
    private @Nullable Carrier carrier;

    /** Whether the last take found less than it asked for. */
    private boolean caughtUp;

    private long nextReplayTurn = System.nanoTime();

    DrainLoop(Feed feed, Policy policy, Control control, Reporter reporter) {
        this.feed = feed;
        this.policy = policy;
        this.control = control;
        this.reporter = reporter;
        this.mishaps = new Mishaps(ledger, reporter);
        this.calls = new Calls(feed, policy, control, ledger, reporter, mishaps);
        this.replays = control.replays;
        this.idling = policy.idling();
        this.takesLate = policy.concurrency() > 1 || feed.eventsExpire();
        this.eventOrChange = () -> !feed.isEmpty() || replays.anyWaiting() || stopping || !control.isTaking();
    }

    /** Makes the calling thread the loop's. */
    void adoptThread() {
        thread = Thread.currentThread();
        ReplyWaits.loopBegins();
        if (Carrier.isShared()) {
            carrier = new Carrier();
            idling = Idling.PARK;
        }
    }

    /** Null before the loop has begun, and after it has ended. */
    @Nullable
    Thread thread() {
        return thread;
    }

    /** Runs until it is stopped. */
    void run() {
        while (!stopping) {
            try {
                step();
            } catch (Throwable e) {
                giveUpOnTheHand(e);
                mishaps.pauseAfter(e);
            }
        }
        while (thread != null) {
            try {
                ReplyWaits.loopEnds();
                whileNotTaking(() -> thread = null);
            } catch (VirtualMachineError e) {
                mishaps.pauseAfter(e);
            }
        }
        Thread.interrupted();
        ended.countDown();
    }

    /** The last resort, for an error in the middle of a delivery that no step of it could wait out. */
    private void giveUpOnTheHand(Throwable error) {
        Hand hand = inHand;
        for (long left; hand != null && !ledger.isClosed() && (left = ledger.inFlight()) > 0; ) {
            Fate fate = Fate.FAILED;
            try {
                fate = calls.undeliverable(hand.get(hand.size() - (int) left), error);
            } catch (Throwable e) {
                // It has failed, then.
            }
            ledger.settle(fate, 1);
        }
        letGo();
    }

    private void letGo() {
        if (!ledger.isClosed()) { // or else the group has yet to save the events, and to answer the requests
            inHand = null;
        }
    }

    private void step() {
        mishaps.tell();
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
        if (carrier != null) {
            carrier.shareIfDue();
        }
        if (caughtUp) {
            idling.idle(feed.arrivals(), eventOrChange, 0, Waiters.FOREVER);
        }
    }

    private void replayForOneTurn(long start) {
        for (int count = 0; count < policy.batchSize() && System.nanoTime() - start < REPLAY_TURN_NANOS; count++) {
            Replays.Replay next;
            lockForTake();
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
        try {
            Fate unused = replay.receiver.batched
                    ? calls.batchOfOne(replay.receiver, replay.items, 0)
                    : calls.single(replay.receiver, replay.items.get(0));
        } catch (Throwable e) {
            replays.giveBack(replay);
            throw e;
        }
        if (!ledger.isClosed()) { // or else the group gives it back
            replays.finish(replay);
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
            if (!last) {
                try {
                    BooleanSupplier eventOrDue = () -> !feed.isEmpty() || !mayTake(delivery) || isWanted();
                    idling.idle(feed.arrivals(), eventOrDue, start, delay);
                } catch (VirtualMachineError e) {
                    last = true; // without memory to wait, the batch goes out early
                }
            }
            nanos += gather(delivery);
        }
        return nanos;
    }

    /** Whether somebody waits for this loop, so that no batch should wait to fill up. */
    private boolean isWanted() {
        return control.isFlushing() || replays.anyWaiting();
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
            lockForTake();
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
        return hand.size() - before == limit;
    }

    private void lockForTake() {
        for (int round = 0; wantingTheLock.get() > 0; round++) {
            Backoff.awaitSleeper(round); // the lock is unfair, and this loop would win it back every time
        }
        taking.lock();
    }

    private void whileNotTaking(Runnable action) {
        wantingTheLock.incrementAndGet();
        try {
            taking.lock();
        } finally {
            wantingTheLock.decrementAndGet();
        }
        try {
            action.run();
        } finally {
            taking.unlock();
        }
    }

    /** Waits out a take that is under way, so that the next one sees what the caller changed. */
    void awaitTake() {
        whileNotTaking(() -> {});
    }

    /** A condition that comes true when this loop is done with what it has taken so far. */
    BooleanSupplier mark() {
        awaitTake();
        long taken = ledger.taken();
        return () -> ledger.settled() >= taken || ledger.isClosed();
    }

    Retry retry() {
        return calls.retry;
    }

    /** The loop finishes the batch in hand and ends. The caller wakes it. */
    void stop() {
        stopping = true;
    }

    boolean awaitEnd(long nanos) throws InterruptedException {
        return ended.await(nanos, TimeUnit.NANOSECONDS);
    }

    /**
     * Gives up on the batch in hand, and returns its items. They include all that a later reading of the ledger finds in
     * flight, since the loop lets go of a hand only after settling it.
     */
    List<Object> abandon() {
        stopping = true;
        ledger.close();
        awaitTake();
        Hand hand = inHand;
        return hand == null ? List.of() : hand.items();
    }

    void interrupt() {
        whileNotTaking(() -> {
            Thread running = thread;
            if (running != null) {
                running.interrupt();
            }
        });
    }
}
