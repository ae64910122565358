package dev.ringbuffer.spring.internal.logging;

import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Gives every ring a log, and has those look at their rings' counts once a second, so that writers never log. */
public final class LossMonitor implements Feature, SmartLifecycle, DisposableBean {

    private final int phase;
    private final Set<RingLog> logs = ConcurrentHashMap.newKeySet();
    private volatile @Nullable ScheduledExecutorService timer;

    /** It should stop just before the loops: what their shutdown loses is logged once, when the rings close. */
    public LossMonitor(int phase) {
        this.phase = phase;
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        RingLog log = new RingLog(ring);
        ring.groups().forEach(group -> group.observe(log));
        logs.add(log);
        return new Attachment() {
            @Override
            public void rejected(String user, Supplier<String> why, Throwable error) {
                log.rejected(user, why, error);
            }

            @Override
            public void closed() {
                logs.remove(log);
                log.report(true);
            }
        };
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public synchronized void start() {
        if (timer == null) {
            CustomizableThreadFactory threads = new CustomizableThreadFactory("ringbuffer-monitor-");
            threads.setDaemon(true);
            ScheduledExecutorService fresh = Executors.newSingleThreadScheduledExecutor(threads);
            if (!logs.isEmpty()) { // an application without rings gets no thread
                fresh.scheduleWithFixedDelay(() -> logs.forEach(log -> log.report(false)), 1, 1, TimeUnit.SECONDS);
            }
            timer = fresh;
        }
    }

    @Override
    public synchronized void stop() {
        ScheduledExecutorService running = timer;
        if (running != null) {
            timer = null;
            running.shutdown();
            try {
                running.awaitTermination(1, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean isRunning() {
        return timer != null;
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
