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
import java.util.function.Consumer;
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
final class DrainLoop {

    /**
     * Events that are taken one by one are timed as one batch, until the rough clock says that this much has passed:
     * timing a quick event costs more than delivering it. A request, for which a caller waits, is always timed alone.
     */
    private static final long RUN_NANOS = 100_000;

    private static final ThreadLocal<@Nullable Control> CURRENT = new ThreadLocal<>();

    final Ledger ledger = new Ledger();

    private final Feed feed;
    private final Policy policy;
    private final Control control;
    private final Reporter reporter;
    private final Calls calls;
    private final boolean takesLate;
    private final Turn taking = new Turn();
    private final AtomicInteger wantingTheLock = new AtomicInteger();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final BooleanSupplier eventOrChange;
    private volatile boolean stopping;
    private volatile @Nullable Hand inHand;

    /** Guarded by {@link #taking}, so that an interrupt cannot reach the executor's next task. */
    private @Nullable Thread thread;

    /** Whether the last take found less than it asked for. */
    private boolean caughtUp;

    DrainLoop(Feed feed, Policy policy, Control control, Reporter reporter) {
        this.feed = feed;
        this.policy = policy;
        this.control = control;
        this.reporter = reporter;
        this.calls = new Calls(feed, policy, control, ledger, reporter);
        this.takesLate = policy.concurrency() > 1 || feed.eventsExpire();
        this.eventOrChange = () -> !feed.isEmpty() || stopping || !control.isTaking();
    }

    /** The control state of the loop that the calling thread runs. */
    static @Nullable Control current() {
        return CURRENT.get();
    }

    /** Runs until it is stopped, or until an error outside the listeners, which goes to {@code onDeath}. */
    void run(Consumer<Throwable> onDeath) {
        CURRENT.set(control);
        whileNotTaking(() -> thread = Thread.currentThread());
        try {
            while (!stopping) {
                step();
            }
        } catch (Throwable e) {
            onDeath.accept(e);
        } finally {
            whileNotTaking(() -> thread = null);
            Thread.interrupted();
            CURRENT.remove();
            ended.countDown();
        }
    }

    private void step() {
        Lineup lineup = control.lineup();
        if (lineup.stages() == 0 || !control.isTaking()) {
            Idling.park(control.changes, () -> stopping || control.isTaking(), 0, Waiters.FOREVER);
            return;
        }
        deliver(new Delivery(lineup, takesLate && !lineup.isBatched(0), feed, calls, ledger));
        if (caughtUp) {
            policy.idling().idle(feed.arrivals(), eventOrChange, 0, Waiters.FOREVER);
        }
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
        }
        if (!ledger.isClosed()) { // or else the group has yet to save the events, and to answer the requests
            inHand = null;
        }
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
        } while (delivery.hand.size() < policy.batchSize() && !enough.getAsBoolean() && take(delivery, 1));
        return Clock.exact() - start;
    }

    private BooleanSupplier endOfRun(Delivery delivery, long start) {
        if (delivery.hasStagesLeft()) {
            return feed.mark(); // those stages wait for this run, so new arrivals must not keep it going
        }
        return feed.eventsExpire() ? () -> true : () -> Clock.rough() - start > RUN_NANOS;
    }

    /** Gathers on until a batch that was begun at {@code start} is full or due. Returns as {@link #gather} does. */
    private long fillUp(Delivery delivery, long start) {
        long delay = policy.maxDelay();
        long nanos = 0;
        for (boolean last = delay == 0; !last && hasRoomAndTime(delivery, start); ) {
            last = control.isFlushing();
            if (!last) {
                BooleanSupplier eventOrDue = () -> !feed.isEmpty() || !mayTake(delivery) || control.isFlushing();
                policy.idling().idle(feed.arrivals(), eventOrDue, start, delay);
            }
            nanos += gather(delivery);
        }
        return nanos;
    }

    private boolean hasRoomAndTime(Delivery delivery, long start) {
        return delivery.hand.size() < policy.batchSize()
                && mayTake(delivery)
                && Waiters.remaining(start, policy.maxDelay()) > 0;
    }

    private boolean mayTake(Delivery delivery) {
        return !stopping && control.isTaking() && delivery.goOnWith(control.lineup());
    }

    /** Returns whether it got all {@code limit} events. */
    private boolean take(Delivery delivery, int limit) {
        for (int round = 0; wantingTheLock.get() > 0; round++) {
            Backoff.awaitPeer(round); // the lock is unfair, and this loop would win it back every time
        }
        Hand hand = delivery.hand;
        int before = hand.size();
        taking.lock();
        try {
            caughtUp = !mayTake(delivery) || feed.take(hand, limit) < limit;
            return !caughtUp;
        } finally {
            ledger.took(hand.size() - before);
            taking.unlock();
        }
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
            if (thread != null) {
                thread.interrupt();
            }
        });
    }
}
