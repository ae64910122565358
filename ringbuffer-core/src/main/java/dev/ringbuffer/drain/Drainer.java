package dev.ringbuffer.drain;

import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Interceptor;
import dev.ringbuffer.internal.loop.Flush;
import dev.ringbuffer.internal.loop.LoopGroup;
import dev.ringbuffer.internal.loop.Shutdown;
import dev.ringbuffer.internal.loop.Totals;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The drain loops of one ring, with their listeners, their state and their counts. It can be started again. */
public final class Drainer {

    private final Reports reports;
    private final LoopGroup loops;

    /** Drains a ring that came from one of this library's builders. */
    public Drainer(Source ring, DrainSettings settings, FailureHandler failures) {
        this(ring, settings, failures, null);
    }

    /**
     * With {@code orderBy}, events with equal keys reach the listeners in their order, and are never in two calls at
     * once, while other keys go on. It is for rings of objects and requests. A conflating ring goes by its own key.
     */
    public Drainer(
            Source ring, DrainSettings settings, FailureHandler failures, @Nullable Function<Object, ?> orderBy) {
        this.reports = new Reports(failures);
        this.loops = new LoopGroup(ring.feed(), settings.policy(), reports, orderBy);
    }

    /** Adds a listener after the others. It gets the batches taken from now on. */
    public void add(Listener listener) {
        loops.add(listener.receiver);
    }

    /** Removes a listener, which may still get the batch in hand. Without listeners, events stay in the ring. */
    public void remove(Listener listener) {
        loops.remove(listener.receiver);
    }

    public boolean hasListeners() {
        return loops.hasListeners();
    }

    /** Whether one of its listeners has this name. */
    public boolean hasListener(String name) {
        return loops.hasListener(name);
    }

    /** Whether it has itself been paused. Its state is also paused while a group that it comes after is. */
    public boolean isPausedItself() {
        return loops.isPausedItself();
    }

    /** How many listeners it has. */
    public int listenerCount() {
        return loops.listeners();
    }

    /** For the Spring layer: puts {@code interceptor} around each call of the loops that start from now on. */
    public void intercept(Interceptor interceptor) {
        loops.intercept(interceptor);
    }

    /** Has {@code timer} told the nanoseconds that the listeners took for each batch. */
    public void timeBatches(LongConsumer timer) {
        reports.timeBatches(timer);
    }

    /**
     * Starts the loops, each on a thread of its own from {@code executor}, unless they are running.
     *
     * @throws java.util.concurrent.RejectedExecutionException if some loop has no thread within three seconds
     */
    public void start(Executor executor) {
        loops.start(executor);
    }

    /** The batch in hand finishes; once this returns, nothing more is taken. */
    public void pause() {
        loops.pause();
    }

    public void resume() {
        loops.resume();
    }

    /**
     * Makes the latest try of each call that is being retried its last, and returns how many calls those are. A try that
     * is under way is not interrupted.
     */
    public int skipRetries() {
        return loops.skipRetries();
    }

    /** If it is paused, gives up on the next event without a try, on the calling thread. Returns whether it did. */
    public boolean skipNext() {
        return loops.skipNext();
    }

    /** Why the listener of this name should not be handed this event now, such as "is paused". Null if it can be. */
    public @Nullable String whyNoReplay(String listener, Object event) {
        return loops.whyNoReplay(listener, event);
    }

    /**
     * Hands an event to one listener alone, on a loop and with its usual retries. If it gives up, the failure handler is
     * told as of any event. A flush waits for it.
     *
     * @param giveBack is run if the loops end before they have finished the event
     * @return false if the loops have ended, or the listener is gone
     */
    public boolean replay(String listener, Object event, Runnable giveBack) {
        return replay(listener, event, giveBack, safe -> {});
    }

    /** Also tells {@code finished}, which must not wait, whether the event was handled or is a dead letter again. */
    public boolean replay(String listener, Object event, Runnable giveBack, Consumer<Boolean> finished) {
        return loops.replay(listener, event, giveBack, finished);
    }

    /** {@link Backlog#replaying()} alone, which costs less. */
    public int replaying() {
        return loops.replaying();
    }

    /** Writers read no clock, so an age counts from the first call after the write: call it once a second. */
    public Backlog backlog() {
        LoopGroup.Progress progress = loops.progress();
        return new Backlog(
                Duration.ofNanos(progress.oldestNanos()),
                progress.retrying(),
                progress.replaying(),
                progress.replayed(),
                progress.replayFailures());
    }

    /** The events that wait for their keys, oldest first. They count as in flight; clearing the ring fails them. */
    public List<Object> setAside() {
        return loops.setAside();
    }

    /** Whether the calling thread is one of the loops. */
    public boolean isOwnThread() {
        return loops.isOwn(Thread.currentThread());
    }

    /** Fails the writers that wait for room without a time limit, now and until the next start. */
    public void releaseWriters() {
        loops.releaseWriters();
    }

    /**
     * Waits until the listeners of {@code drainers} have finished everything accepted so far, and what they pass on to
     * each other's rings, themselves or through tasks that they wait for. Leaves alone those that are paused, stopped
     * or without listeners.
     *
     * @return false if the time ran out, or the thread was interrupted
     */
    public static boolean flush(Collection<Drainer> drainers, Duration timeout) {
        long nanos = Waiters.nanos(timeout);
        return Flush.run(loopsOf(drainers), System.nanoTime(), group -> nanos);
    }

    /**
     * Drains the rings together, each for up to its shutdown timeout, and ends the loops. Events still in hand fail,
     * unless a file keeps them.
     */
    public static void stop(Collection<Drainer> drainers) {
        stop(drainers, drainers);
    }

    /** Stops some of {@code all} rings. The others, which may feed them, are drained for as long, and keep running. */
    public static void stop(Collection<Drainer> drainers, Collection<Drainer> all) {
        Shutdown.stop(loopsOf(drainers), loopsOf(all));
    }

    /**
     * One step of a shutdown of {@code all} rings: drains all, and stops some. The steps share each ring's shutdown
     * timeout, of which the earlier ones have {@code spent} so much.
     */
    public static void stop(Collection<Drainer> drainers, Collection<Drainer> all, Duration spent) {
        Shutdown.step(loopsOf(drainers), loopsOf(all), Waiters.nanos(spent));
    }

    private static List<LoopGroup> loopsOf(Collection<Drainer> drainers) {
        return drainers.stream().map(drainer -> drainer.loops).toList();
    }

    public DrainStats stats() {
        LoopGroup.Status status = loops.status();
        Totals totals = status.totals();
        return new DrainStats(
                !status.running()
                        ? DrainStats.State.STOPPED
                        : status.paused() ? DrainStats.State.PAUSED : DrainStats.State.RUNNING,
                totals.handled(),
                totals.deadLettered(),
                totals.failed(),
                totals.inFlight(),
                Duration.ofNanos(status.busyNanos()),
                status.deadLoops(),
                reports.lastError());
    }
}
