package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Audience;
import dev.ringbuffer.internal.feed.Interceptor;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the loops of one group are to do. Others write it, and each change wakes the loops, which read it. */
final class Control implements Audience {

    /** Loops that wait for a change here and not for an event: paused, without listeners, or backing off. */
    final Waiters changes = Waiters.fenced();

    final Replays replays = new Replays();

    private final Waiters arrivals;
    private final AtomicReference<Lineup> lineup = new AtomicReference<>(Lineup.EMPTY);
    private final AtomicInteger flushes = new AtomicInteger();
    private final AtomicInteger changeCount = new AtomicInteger();
    private volatile boolean running;
    private volatile boolean paused;
    private volatile boolean shuttingDown;
    private volatile boolean cutShort;
    private volatile long shutdownStart;
    private volatile long shutdownNanos = Waiters.FOREVER;
    private volatile @Nullable Interceptor interceptor;

    Control(Waiters arrivals) {
        this.arrivals = arrivals;
    }

    Lineup lineup() {
        return Objects.requireNonNull(lineup.get());
    }

    boolean hasListeners() {
        return lineup().stages() > 0;
    }

    @Override
    public boolean wants(Object event) {
        Lineup now = lineup();
        return now.stages() == 0 || now.anyTakes(event);
    }

    @Override
    public boolean goesOn() {
        return isTaking() && !cutShort && !(shuttingDown && Waiters.remaining(shutdownStart, shutdownNanos) <= 0);
    }

    boolean isTaking() {
        return running && !paused && hasListeners();
    }

    boolean isRunning() {
        return running;
    }

    @Override
    public boolean isPaused() {
        return paused;
    }

    boolean isShuttingDown() {
        return shuttingDown;
    }

    boolean isFlushing() {
        return flushes.get() > 0;
    }

    /** A loop reads it once, as it is made. */
    @Nullable
    Interceptor interceptor() {
        return interceptor;
    }

    void setInterceptor(Interceptor interceptor) {
        this.interceptor = interceptor;
    }

    void changeLineup(UnaryOperator<Lineup> change) {
        lineup.updateAndGet(change);
        changed();
    }

    void setRunning(boolean running) {
        this.running = running;
        changed();
    }

    void setPaused(boolean paused) {
        this.paused = paused;
        changed();
    }

    void setShuttingDown(boolean shuttingDown) {
        if (!shuttingDown) {
            cutShort = false;
        }
        this.shuttingDown = shuttingDown;
        changed();
    }

    /** The loops have until {@code nanos} after {@code start}. */
    void beginShutdown(long start, long nanos) {
        shutdownStart = start;
        shutdownNanos = nanos;
        setShuttingDown(true);
    }

    /** The loops get no more time. */
    void cutShutdownShort() {
        cutShort = true;
    }

    boolean isShutdownCutShort() {
        return cutShort;
    }

    void beginFlush() {
        flushes.incrementAndGet();
        changed();
    }

    void endFlush() {
        flushes.decrementAndGet();
    }

    /** Differs after every change. */
    int changeCount() {
        return changeCount.get();
    }

    private void changed() {
        changeCount.incrementAndGet();
        wakeLoops();
    }

    void wakeLoops() {
        changes.wakeAll();
        arrivals.wakeAll();
    }
}
