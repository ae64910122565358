package dev.ringbuffer.spring.listener;

import dev.ringbuffer.spring.support.ManagedRing;
import java.util.Collection;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Looks at every ring's counts once a second and logs its losses, so that writers never do. */
final class LossMonitor implements AutoCloseable {

    private final ScheduledExecutorService timer;

    @SuppressWarnings("FutureReturnValueIgnored")
    LossMonitor(Collection<ManagedRing> rings) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory("ringbuffer-monitor-");
        threads.setDaemon(true);
        timer = Executors.newSingleThreadScheduledExecutor(threads);
        if (!rings.isEmpty()) {
            timer.scheduleWithFixedDelay(() -> rings.forEach(ManagedRing::reportLoss), 1, 1, TimeUnit.SECONDS);
        }
    }

    @Override
    public void close() {
        timer.shutdown();
        try {
            timer.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
