package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One thread of a group, which takes steps until it is stopped.
 *
 * <p><b>No death.</b> Only its group ends a loop. After an error outside the listeners, it pauses and goes on: see {@link
 * Mishaps}.
 */
abstract class Loop {

    /**
     * Events that are taken one by one are timed as one batch, until the rough clock says that this much has passed:
     * timing a quick event costs more than delivering it. A request, for which a caller waits, is always timed alone.
     */
    static final long RUN_NANOS = 100_000;

    final Ledger ledger = new Ledger();
    final Mishaps mishaps;
    final Feed feed;
    final Policy policy;
    final Control control;
    final Reporter reporter;
    final Calls calls;
    final TakeLock taking;

    volatile boolean stopping;
    Idler idler;

    private final CountDownLatch ended = new CountDownLatch(1);

    /** Cleared under {@link #taking}, so that an interrupt cannot reach the executor's next task. */
    private volatile @Nullable Thread thread;

    private @Nullable Carrier carrier;

    Loop(Feed feed, Policy policy, Control control, Reporter reporter, TakeLock taking) {
        this.feed = feed;
        this.policy = policy;
        this.control = control;
        this.reporter = reporter;
        this.taking = taking;
        this.mishaps = new Mishaps(ledger, reporter);
        this.calls = new Calls(feed, policy, control, ledger, reporter, mishaps);
        this.idler = new Idler(policy.idling());
    }

    /** Does some work, or waits for some. */
    abstract void step();

    /** Whether the loop is to end, and has finished what it had begun. */
    abstract boolean isOver();

    /** The last resort, for an error in the middle of a step that no part of it could wait out. */
    abstract void giveUpOnTheHand(Throwable error);

    /** What it has taken into its own ledger. */
    abstract List<Object> inHand();

    /** All that it has in hand has met its fate, which a ring that keeps events until then is told. */
    void finishTheHand() {}

    /** Makes the calling thread the loop's. */
    final void adoptThread() {
        thread = Thread.currentThread();
        ReplyWaits.loopBegins();
        if (Carrier.isShared()) {
            carrier = new Carrier();
            idler = new Idler(Idling.PARK);
        }
    }

    /** Null before the loop has begun, and after it has ended. */
    final @Nullable Thread thread() {
        return thread;
    }

    final void run() {
        while (!isOver()) {
            try {
                mishaps.tell();
                step();
                if (carrier != null) {
                    carrier.shareIfDue();
                }
            } catch (Throwable e) {
                giveUpOnTheHand(e);
                mishaps.pauseAfter(e);
            }
        }
        while (thread != null) {
            try {
                ReplyWaits.loopEnds();
                taking.run(() -> thread = null);
            } catch (VirtualMachineError e) {
                mishaps.pauseAfter(e);
            }
        }
        Thread.interrupted();
        ended.countDown();
    }

    /** Waits out a take that is under way, so that the next one sees what the caller changed. */
    final void awaitTake() {
        taking.run(() -> {});
    }

    /** The loop finishes what it has begun, and ends. The caller wakes it. */
    final void stop() {
        stopping = true;
    }

    final boolean awaitEnd(long nanos) throws InterruptedException {
        return ended.await(nanos, TimeUnit.NANOSECONDS);
    }

    /**
     * Gives up on the batch in hand, and returns its items. They include all that a later reading of the ledger finds in
     * flight, since the loop lets go of a hand only after settling it.
     */
    final List<Object> abandon() {
        stopping = true;
        ledger.close();
        awaitTake();
        return inHand();
    }

    final void interrupt() {
        taking.run(() -> {
            Thread running = thread;
            if (running != null) {
                running.interrupt();
            }
        });
    }
}
