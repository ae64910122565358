package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;

/** The loops of one feed: it starts them, steers them, and adds up their ledgers. It can be started again. */
public final class LoopGroup {

    /**
     * The group at one moment.
     *
     * @param totals what became of the events that its loops, past and present, took
     * @param running whether it has been started, and has loops
     * @param paused whether it has been paused
     * @param busyNanos how long the oldest call that is under way has taken
     * @param deadLoops loops that errors keep from their work
     */
    public record Status(Totals totals, boolean running, boolean paused, long busyNanos, int deadLoops) {}

    private static final Duration START_TIMEOUT = Duration.ofSeconds(3);

    final Feed feed;
    final Policy policy;
    final Control control;

    private final Reporter reporter;

    // Guarded by this, as is every change to loops.
    private volatile List<DrainLoop> loops = List.of();
    private Totals ofEndedLoops = Totals.NONE;

    public LoopGroup(Feed feed, Policy policy, Reporter reporter) {
        this.feed = feed;
        this.policy = policy;
        this.reporter = reporter;
        this.control = new Control(feed.arrivals());
    }

    public void add(Receiver receiver) {
        control.changeLineup(lineup -> lineup.with(receiver));
    }

    public void remove(Receiver receiver) {
        control.changeLineup(lineup -> lineup.without(receiver));
        loops.forEach(DrainLoop::awaitTake);
    }

    public boolean hasListeners() {
        return control.hasListeners();
    }

    public void start(Executor executor) {
        List<DrainLoop> fresh;
        synchronized (this) {
            if (!loops.isEmpty()) {
                return;
            }
            fresh = Stream.generate(() -> new DrainLoop(feed, policy, control, reporter))
                    .limit(policy.concurrency())
                    .toList();
            loops = fresh;

            control.setShuttingDown(false);
        }
        try {
            LoopLauncher.launch(fresh, executor, START_TIMEOUT);
            feed.failEndlessWaits(
                    () -> isOwn(Thread.currentThread()) ? "put from its own listener would wait forever" : null);
            feed.guardReplies(new ReplyWaits(this));
            control.setRunning(true);
        } catch (RuntimeException | Error e) {
            fresh.forEach(this::retire);
            throw e;
        }
    }

    private boolean isOwn(Thread thread) {
        return loops.stream().anyMatch(loop -> thread.equals(loop.thread()));
    }

    public void pause() {
        control.setPaused(true);
        loops.forEach(DrainLoop::awaitTake);
    }

    public void resume() {
        control.setPaused(false);
    }

    public void releaseWriters() {
        feed.failEndlessWaits(() -> "its listeners have been shut down");
    }

    public synchronized Status status() {
        Totals totals = ofEndedLoops;
        long busy = 0;
        int deadLoops = 0;
        for (DrainLoop loop : loops) {
            totals = totals.plus(loop.ledger.totals());
            busy = Math.max(busy, loop.ledger.busyNanos());
            deadLoops += loop.mishaps.isDead() ? 1 : 0;
        }
        return new Status(totals, control.isRunning() && !loops.isEmpty(), control.isPaused(), busy, deadLoops);
    }

    List<DrainLoop> loops() {
        return loops;
    }

    /** Each loop finishes the batch in hand and ends. */
    void stopLoops() {
        loops.forEach(DrainLoop::stop);
        control.setRunning(false);
    }

    /** Closes a loop's books, once: what it still has in hand has failed, whatever its listener does later. */
    void retire(DrainLoop loop) {
        List<Object> inHand = loop.abandon();
        Totals last;
        synchronized (this) {
            if (!loops.contains(loop)) {
                return;
            }
            last = loop.ledger.totals();
            List<DrainLoop> others =
                    loops.stream().filter(other -> !other.equals(loop)).toList();
            ofEndedLoops = ofEndedLoops.plus(last.withInFlightFailed());
            loops = others; // nothing that can fail lies between the two
        }
        if (last.inFlight() > 0) {
            loop.interrupt();
            giveUp(inHand.subList(inHand.size() - (int) last.inFlight(), inHand.size()));
        }
        control.wakeLoops();
    }

    private void giveUp(List<Object> items) {
        for (Object item : items) {
            if (item instanceof Envelope envelope) {
                envelope.fail(new RejectedExecutionException("The listener of ring '" + feed.name() + "' was stopped"));
            }
        }
        reporter.abandoned(items.stream().map(Envelope::open).toList());
    }
}
