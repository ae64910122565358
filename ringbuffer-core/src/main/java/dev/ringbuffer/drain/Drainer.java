package dev.ringbuffer.drain;

import dev.ringbuffer.Mode;
import dev.ringbuffer.drain.DrainStats.LastError;
import dev.ringbuffer.drain.DrainStats.State;
import dev.ringbuffer.drain.Ledger.Totals;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.Waiters;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The drain loops of one ring, with their listeners, their state and their counts. It can be started again. */
public final class Drainer {

    private static final Duration START_TIMEOUT = Duration.ofSeconds(3);
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    final Source ring;
    final DrainSettings settings;
    final FailureHandler failures;

    /** Loops that wait for anything but an event: paused, without listeners, or backing off. */
    final Waiters orders = Waiters.fenced();

    private final AtomicInteger flushes = new AtomicInteger();
    private final List<LongConsumer> batchTimers = new CopyOnWriteArrayList<>();
    private volatile List<Listener> listeners = List.of();
    private volatile List<DrainLoop> loops = List.of();
    private volatile boolean running;
    private volatile boolean paused;
    private volatile boolean shuttingDown;
    private volatile @Nullable LastError lastError;

    // Guarded by this, as is every change to listeners and loops.
    private Totals ofEndedLoops = Totals.NONE;
    private int deadLoops;

    /** Drains a ring that came from one of this library's builders. */
    public Drainer(Source ring, DrainSettings settings, FailureHandler failures) {
        this.ring = ring;
        this.settings = settings;
        this.failures = failures;
    }

    /** Adds a listener after the others. It gets the batches taken from now on. */
    public synchronized void add(Listener listener) {
        listeners = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
        wakeLoops();
    }

    /** Removes a listener, which may still get the batch in hand. Without listeners, events stay in the ring. */
    public void remove(Listener listener) {
        synchronized (this) {
            listeners =
                    listeners.stream().filter(other -> !other.equals(listener)).toList();
        }
        wakeLoops();
        loops.forEach(DrainLoop::awaitTake);
    }

    public boolean hasListeners() {
        return !listeners.isEmpty();
    }

    /** Has {@code timer} told the nanoseconds that the listeners took for each batch. */
    public void timeBatches(LongConsumer timer) {
        batchTimers.add(timer);
    }

    /**
     * Starts the loops, each on a thread of its own from {@code executor}, unless they are running.
     *
     * @throws RejectedExecutionException if the executor does not give every loop a thread within three seconds
     */
    public void start(Executor executor) {
        List<DrainLoop> fresh = Stream.generate(() -> new DrainLoop(this))
                .limit(settings.concurrency())
                .toList();
        synchronized (this) {
            if (!loops.isEmpty()) {
                return;
            }
            loops = fresh;
            deadLoops = 0;
            shuttingDown = false;
        }
        try {
            LoopLauncher.launch(fresh, executor, START_TIMEOUT);
            ring.objectToWaiting(
                    () -> equals(DrainLoop.current()) ? "put from its own listener would wait forever" : null);
            running = true;
        } catch (RuntimeException | Error e) {
            fresh.forEach(this::retire);
            throw e;
        } finally {
            wakeLoops();
        }
    }

    /** The batch in hand finishes; once this returns, nothing more is taken. */
    public void pause() {
        paused = true;
        wakeLoops();
        loops.forEach(DrainLoop::awaitTake);
    }

    /** Fails the writers that wait for room without a time limit, now and until the next start. */
    public void releaseWriters() {
        ring.objectToWaiting(() -> "its listeners have been shut down");
    }

    public void resume() {
        paused = false;
        wakeLoops();
    }

    /**
     * Waits until the listeners of {@code drainers} have finished everything accepted so far, and what they pass on to
     * each other's rings. Leaves alone those that are paused, stopped or without listeners.
     *
     * @return false if the time ran out, or the thread was interrupted
     */
    public static boolean flush(Collection<Drainer> drainers, Duration timeout) {
        long nanos = Checks.nanos(timeout);
        return new Flush(drainers, System.nanoTime(), drainer -> nanos).run();
    }

    /** Drains the rings together, each for up to its shutdown timeout, and ends the loops. Events still in hand fail. */
    public static void stop(Collection<Drainer> drainers) {
        stop(drainers, drainers);
    }

    /** Stops some of {@code all} rings. The others, which may feed them, are drained for as long, and keep running. */
    public static void stop(Collection<Drainer> drainers, Collection<Drainer> all) {
        boolean interrupted = Thread.interrupted(); // draining is bounded, and worth finishing
        long start = System.nanoTime();
        ToLongFunction<Drainer> timeout = drainer -> Checks.nanos(drainer.settings.shutdownTimeout());
        drainers.forEach(drainer -> drainer.shuttingDown = true);
        drainers.stream()
                .filter(drainer -> drainer.running)
                .mapToLong(timeout)
                .max()
                .ifPresent(longest ->
                        new Flush(all, start, drainer -> Math.min(longest, timeout.applyAsLong(drainer))).run());
        for (Drainer drainer : drainers) {
            drainer.running = false;
            drainer.loops.forEach(DrainLoop::stop);
            drainer.wakeLoops();
        }
        List<DrainLoop> late = new ArrayList<>();
        for (Drainer drainer : drainers) {
            for (DrainLoop loop : drainer.loops) {
                if (!awaitEnd(loop, Waiters.remaining(start, timeout.applyAsLong(drainer)))) {
                    late.add(loop);
                }
                drainer.retire(loop);
            }
        }
        long abandonedAt = System.nanoTime();
        late.forEach(loop -> awaitEnd(loop, Waiters.remaining(abandonedAt, GRACE_NANOS)));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean awaitEnd(DrainLoop loop, long nanos) {
        try {
            return loop.awaitEnd(nanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Closes a loop's books, once: what it still has in hand has failed, whatever its listener does later. */
    private void retire(DrainLoop loop) {
        loop.abandon();
        Totals last;
        synchronized (this) {
            if (!loops.contains(loop)) {
                return;
            }
            last = loop.ledger.totals();
            ofEndedLoops = ofEndedLoops.plus(last.withInFlightFailed());
            loops = loops.stream().filter(other -> !other.equals(loop)).toList();
        }
        List<Object> unfinished = loop.release(last.inFlight());
        if (!unfinished.isEmpty()) {
            observe(() -> failures.abandoned(unfinished));
        }
        wakeLoops();
    }

    public synchronized DrainStats stats() {
        Totals totals = ofEndedLoops;
        long busy = 0;
        for (DrainLoop loop : loops) {
            totals = totals.plus(loop.ledger.totals());
            busy = Math.max(busy, loop.ledger.busyNanos());
        }
        State state = !running || loops.isEmpty() ? State.STOPPED : paused ? State.PAUSED : State.RUNNING;
        return new DrainStats(
                state,
                totals.handled(),
                totals.deadLettered(),
                totals.failed(),
                totals.inFlight(),
                Duration.ofNanos(busy),
                deadLoops,
                lastError);
    }

    void loopDied(DrainLoop loop, Throwable error) {
        synchronized (this) {
            deadLoops++;
        }
        retire(loop);
        failures.loopDied(error);
    }

    Throwable noteError(String listener, Throwable error) {
        if (!(error instanceof Delivery.Abandoned)) {
            lastError = new LastError(listener, error.getClass().getName(), Instant.now());
        }
        return error;
    }

    void batchDone(long nanos) {
        if (!batchTimers.isEmpty()) {
            observe(() -> batchTimers.forEach(timer -> timer.accept(nanos)));
        }
    }

    static void observe(Runnable observer) {
        try {
            observer.run();
        } catch (Throwable e) {
            // A broken timer or log is no reason to stop delivering events.
        }
    }

    /**
     * For single-event listeners, a loop takes one event at a time if it has competitors, so that it hoards no work, or if
     * the events are requests, so that those which time out meanwhile are skipped.
     */
    int batchLimit() {
        boolean singly = settings.concurrency() > 1 || ring.mode() == Mode.REQUEST_RESPONSE;
        return singly && !anyBatched(listeners) ? 1 : settings.batchSize();
    }

    static boolean anyBatched(List<Listener> listeners) {
        for (int i = 0; i < listeners.size(); i++) {
            if (listeners.get(i).batched) {
                return true;
            }
        }
        return false;
    }

    List<Listener> listeners() {
        return listeners;
    }

    List<DrainLoop> loops() {
        return loops;
    }

    boolean isTaking() {
        return running && !paused && hasListeners();
    }

    boolean isShuttingDown() {
        return shuttingDown;
    }

    boolean isFlushing() {
        return flushes.get() > 0;
    }

    void beginFlush() {
        flushes.incrementAndGet();
        wakeLoops();
    }

    void endFlush() {
        flushes.decrementAndGet();
    }

    private void wakeLoops() {
        orders.wakeAll();
        ring.arrivals().wakeAll();
    }
}
