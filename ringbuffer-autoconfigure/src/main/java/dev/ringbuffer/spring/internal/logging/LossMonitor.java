package dev.ringbuffer.spring.internal.logging;

import dev.ringbuffer.drain.Backlog;
import dev.ringbuffer.internal.sync.Daemons;
import dev.ringbuffer.internal.sync.Waiters;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.SmartLifecycle;

/** Gives every ring a log, and looks at its counts once a second, so that writers never log or read a clock. */
public final class LossMonitor implements Feature, SmartLifecycle, DisposableBean {

    private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final int phase;
    private final Map<ManagedRing, RingLog> logs = new ConcurrentHashMap<>();
    private volatile boolean running;
    private volatile @Nullable Thread thread;

    /** It should stop just before the loops: what their shutdown loses is logged once, when the rings close. */
    public LossMonitor(int phase) {
        this.phase = phase;
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        RingLog log = new RingLog(ring);
        ring.groups().watch(group -> group.observe(log));
        logs.put(ring, log);
        return new Attachment() {
            @Override
            public void rejected(String user, Supplier<String> why, Throwable error) {
                log.rejected(user, why, error);
            }

            @Override
            public void closed() {
                logs.remove(ring);
                log.report(true);
            }

            @Override
            public void contextEnded() {
                log.report(true);
                log.reportUnread();
            }
        };
    }

    @Override
    public synchronized void start() {
        running = true;
        if (thread == null && !logs.isEmpty()) { // an application without rings gets no thread
            Thread fresh = Daemons.create("ringbuffer-monitor-1", this::run);
            thread = fresh;
            fresh.start();
        }
    }

    /** A plain thread, since an executor's worker allocates while it waits, and may then not outlive a full heap. */
    private void run() {
        for (long start = System.nanoTime(); Thread.currentThread().equals(thread); ) {
            Thread.interrupted();
            long left = Waiters.remaining(start, PERIOD_NANOS);
            if (left > 0) {
                LockSupport.parkNanos(this, left);
                continue;
            }
            try {
                logs.forEach(LossMonitor::look);
            } catch (Throwable e) {
                // The next round makes up for it.
            }
            start = System.nanoTime();
        }
    }

    private static void look(ManagedRing ring, RingLog log) {
        try {
            Backlog unused = ring.backlog(); // each look dates the events that have come since the last
            log.lookForBlockage();
            log.report(false);
        } catch (Throwable e) {
            // What was not logged stays due, and the other rings have their turn.
        }
    }

    @Override
    public synchronized void stop() {
        running = false;
        Thread ending = thread;
        if (ending != null) {
            thread = null;
            LockSupport.unpark(ending);
            try {
                TimeUnit.NANOSECONDS.timedJoin(ending, PERIOD_NANOS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return phase;
    }

    @Override
    public void destroy() {
        stop();
    }
}
