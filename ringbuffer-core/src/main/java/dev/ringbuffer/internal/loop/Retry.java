package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** The tries of the call that a loop is failing at, and the growing pauses between them. */
final class Retry {

    /** Nothing signals that a request has expired. */
    static final long LOOK_FOR_EXPIRY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final int IDLE = 0;
    private static final int RETRYING = 1;
    private static final int SKIPPED = 2;

    /** Others only ever move it from retrying to skipped, so a skip cannot linger and hit a call that has not failed. */
    private final AtomicInteger state = new AtomicInteger(IDLE);

    private final Policy policy;
    private final Control control;
    private final Ledger ledger;
    private long tries;
    private long pause;

    Retry(Policy policy, Control control, Ledger ledger) {
        this.policy = policy;
        this.control = control;
        this.ledger = ledger;
    }

    /** How many of these loops are retrying a call on their own threads. */
    static int count(List<Loop> loops) {
        return (int)
                loops.stream().filter(loop -> loop.calls.retry.isRetrying()).count();
    }

    /** Returns how many calls that hits. */
    static int skipAll(List<Loop> loops) {
        int skipped = 0;
        for (Loop loop : loops) {
            skipped += loop.calls.retry.skip() ? 1 : 0;
        }
        return skipped;
    }

    /** A call has failed for the first time. */
    void begin() {
        state.set(IDLE);
        tries = 1;
        pause = policy.retries().firstPause();
    }

    void countTry() {
        tries++;
    }

    /** The call has had its last try. */
    void end() {
        state.set(IDLE);
    }

    /** Returns whether it did. */
    boolean endUnlessSkipped() {
        return state.compareAndSet(RETRYING, IDLE);
    }

    boolean isAllowed() {
        return policy.retries().allowAnotherAfter(tries) && !ledger.isClosed() && !isSkipped();
    }

    /** The call is being retried from now on, unless it has been skipped. */
    void goOn() {
        state.compareAndSet(IDLE, RETRYING);
    }

    /** Also while the last try of a skipped call is under way. Safe from any thread. */
    boolean isRetrying() {
        return state.get() != IDLE;
    }

    /** Makes the latest try the last, and returns whether a call was being retried. The caller wakes the loop. */
    boolean skip() {
        return state.compareAndSet(RETRYING, SKIPPED) || isSkipped();
    }

    boolean isSkipped() {
        return state.get() == SKIPPED;
    }

    /** A shutdown cuts the pause to {@link Policy#longestPauseAtShutdown}. */
    void backOff(BooleanSupplier expired, boolean canExpire) {
        long start = System.nanoTime();
        long step = canExpire ? LOOK_FOR_EXPIRY_NANOS : Waiters.FOREVER;
        BooleanSupplier inVain = () -> ledger.isClosed() || isSkipped() || expired.getAsBoolean();
        park(() -> control.isShuttingDown() || inVain.getAsBoolean(), start, pause, step);
        park(inVain, start, Math.min(pause, policy.longestPauseAtShutdown()), step);
        pause = policy.retries().pauseAfter(pause);
    }

    private void park(BooleanSupplier over, long start, long nanos, long step) {
        for (long left; !over.getAsBoolean() && (left = Waiters.remaining(start, nanos)) > 0; ) {
            Idling.park(control.changes, over, System.nanoTime(), Math.min(left, step));
        }
    }
}
