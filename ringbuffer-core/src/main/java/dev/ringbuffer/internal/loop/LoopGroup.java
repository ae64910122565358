package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Interceptor;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loops of one feed: it starts them, steers them, and adds up their ledgers. It can be started again. */
public final class LoopGroup {

    /**
     * The group at one moment.
     *
     * @param totals what became of the events that its loops, past and present, took
     * @param running whether it has been started, and has loops
     * @param paused whether it, or a group that it comes after, has been paused
     * @param busyNanos how long the oldest call that is under way has taken
     * @param deadLoops loops that errors keep from their work
     */
    public record Status(Totals totals, boolean running, boolean paused, long busyNanos, int deadLoops) {}

    /**
     * What the group has yet to get done, at one moment.
     *
     * @param oldestNanos the age of the oldest unfinished event or replay
     * @param retrying calls that have failed, and are being tried again
     * @param replaying replays that are not finished
     * @param replayed replays that are
     * @param replayFailures those of them that were given up on again
     */
    public record Progress(long oldestNanos, int retrying, int replaying, long replayed, long replayFailures) {}

    private static final Duration START_TIMEOUT = Duration.ofSeconds(3);
    private static final Duration SKIP_TIMEOUT = Duration.ofSeconds(1);

    final Feed feed;
    final Policy policy;
    final Control control;
    final Dispatch dispatch;

    private final Reporter reporter;

    private final Ages ages = new Ages();

    // Guarded by this, as is every change to loops.
    private volatile List<Loop> loops = List.of();
    private Totals ofEndedLoops = Totals.NONE;
    private final Leftovers leftovers = new Leftovers();

    /** With {@code keys}, or a feed that gives tickets, the events of each key are delivered in their order. */
    public LoopGroup(Feed feed, Policy policy, Reporter reporter, @Nullable Function<Object, ?> keys) {
        this.feed = feed;
        this.policy = policy;
        this.reporter = reporter;
        this.control = new Control(feed.arrivals());
        this.dispatch = keys != null || feed.givesTickets()
                ? new KeyDispatch(feed, policy, control, reporter, keys)
                : new Competition(feed, policy, control, reporter);
        feed.readBy(control);
    }

    public void add(Receiver receiver) {
        control.changeLineup(lineup -> lineup.with(receiver));
    }

    public void remove(Receiver receiver) {
        control.changeLineup(lineup -> lineup.without(receiver));
        loops.forEach(Loop::awaitTake);
    }

    public boolean hasListeners() {
        return control.hasListeners();
    }

    public boolean hasListener(String name) {
        return control.lineup().named(name).isPresent();
    }

    public boolean isPausedItself() {
        return control.isPaused();
    }

    public int listeners() {
        return control.lineup().size();
    }

    /** For the loops that start from now on. */
    public void intercept(Interceptor interceptor) {
        control.setInterceptor(interceptor);
    }

    public void start(Executor executor) {
        List<Loop> fresh;
        synchronized (this) {
            if (!loops.isEmpty()) {
                return;
            }
            fresh = Stream.generate(dispatch::newLoop)
                    .limit(policy.concurrency())
                    .toList();
            loops = fresh;

            control.setShuttingDown(false);
            control.replays.open();
            feed.reissueTickets();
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

    public boolean isOwn(Thread thread) {
        return loops.stream().anyMatch(loop -> thread.equals(loop.thread()));
    }

    public void pause() {
        control.setPaused(true);
        loops.forEach(Loop::awaitTake);
    }

    public void resume() {
        control.setPaused(false);
    }

    /** Ends the tries of the calls that are being retried, and returns how many those are. */
    public int skipRetries() {
        int skipped = dispatch.skipRetries(loops);
        control.wakeLoops();
        return skipped;
    }

    /** A take soon gives way to another reader, such as a dump, so this tries for up to a second. */
    public boolean skipNext() {
        long start = System.nanoTime();
        for (int round = 0; !dispatch.skipNext(); round++) {
            if (!control.isPaused()
                    || !control.hasListeners()
                    || feed.isEmpty()
                    || Waiters.remaining(start, SKIP_TIMEOUT.toNanos()) <= 0) {
                return false;
            }
            Backoff.awaitSleeper(round);
        }
        return true;
    }

    /** Continues the sentence that starts with the listener, if it cannot be handed this event now. */
    public @Nullable String whyNoReplay(String listener, Object event) {
        Receiver receiver = control.lineup().named(listener).orElse(null);
        if (receiver == null) {
            return "is gone";
        } else if (!receiver.takes(event)) {
            return "does not take a " + event.getClass().getTypeName();
        } else if (!control.isRunning()) {
            return "is stopped";
        }
        return control.isPaused() ? "is paused" : null;
    }

    public boolean replay(String listener, Object event, Runnable giveBack, Consumer<Boolean> finished) {
        Receiver receiver = control.lineup().named(listener).orElse(null);
        boolean admitted =
                receiver != null && control.replays.admit(new Replays.Replay(receiver, event, giveBack, finished));
        if (admitted) {
            feed.arrivals().signal(); // as after a write, so that a flush can follow it
            control.wakeLoops();
        }
        return admitted;
    }

    public List<Object> setAside() {
        return dispatch.setAside().stream().map(Envelope::open).toList();
    }

    public int replaying() {
        return control.replays.unfinished();
    }

    public Progress progress() {
        int retrying = dispatch.retrying(loops);
        Replays replays = control.replays;
        long failures = replays.failures(); // first, so that they are never more than the finished ones
        return new Progress(
                Math.max(oldestNanos(), replays.oldestNanos()),
                retrying,
                replays.unfinished(),
                replays.finished(),
                failures);
    }

    /** The feed is read first: what has left it by then is in a ledger once that loop's take has ended. */
    private long oldestNanos() {
        synchronized (ages) {
            long oldest = Math.min(feed.position(), dispatch.oldestPosition(loops));
            return ages.look(oldest, feed.end(), System.nanoTime());
        }
    }

    public void releaseWriters() {
        feed.failEndlessWaits(() -> "its listeners have been shut down");
    }

    public synchronized Status status() {
        Totals totals = ofEndedLoops.plus(dispatch.ledger().totals());
        long busy = 0;
        int deadLoops = 0;
        for (Loop loop : loops) {
            totals = totals.plus(loop.ledger.totals());
            busy = Math.max(busy, loop.ledger.busyNanos());
            deadLoops += loop.mishaps.isDead() ? 1 : 0;
        }
        boolean paused = control.isPaused() || feed.followsAPausedFeed();
        return new Status(totals, control.isRunning() && !loops.isEmpty(), paused, busy, deadLoops);
    }

    List<Loop> loops() {
        return loops;
    }

    /** Each loop finishes the batch in hand and ends. */
    void stopLoops() {
        loops.forEach(Loop::stop);
        control.setRunning(false);
    }

    /**
     * Closes a loop's books, once: what it still has in hand has failed, whatever its listener does later. A durable
     * feed takes it back instead.
     */
    void retire(Loop loop) {
        if (loops.contains(loop)) {
            giveUp(dispatch.abandon(loops));
        }
        List<Object> inHand = loop.abandon();
        List<Object> failed;
        synchronized (this) {
            if (!loops.contains(loop)) {
                return;
            }
            Totals last = loop.ledger.totals();
            List<Loop> others =
                    loops.stream().filter(other -> !other.equals(loop)).toList();
            failed = inHand.subList(inHand.size() - (int) last.inFlight(), inHand.size());
            Totals sum = ofEndedLoops.plus(last);
            if (feed.isDurable()) {
                leftovers.add(loop.ledger.oldestPosition(), failed);
                failed = others.isEmpty() ? leftovers.giveBackTo(feed) : List.of();
            }
            ofEndedLoops = feed.isDurable() && !others.isEmpty() ? sum : sum.endedWithFailed(failed.size());
            loops = others; // nothing that can fail lies between the two
        }
        loop.finishTheHand();
        if (loops.isEmpty()) {
            control.replays.close();
        }
        loop.interrupt(); // does nothing to one that has ended
        giveUp(failed);
        control.wakeLoops();
    }

    private void giveUp(List<Object> items) {
        if (items.isEmpty()) {
            return;
        }
        for (Object item : items) {
            if (item instanceof Envelope envelope) {
                envelope.fail(new RejectedExecutionException("The listener of ring '" + feed.name() + "' was stopped"));
            }
        }
        reporter.abandoned(items.stream().map(Envelope::open).toList());
    }
}
