package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.internal.registry.Group;
import org.springframework.context.SmartLifecycle;

/**
 * Drains the rings just before a stopping context pauses its task executors, since listeners may wait for their tasks.
 * Those that are known to do so stop here, and leave later events in their rings. A closing context pauses no executor.
 */
public final class TaskLifecycle implements SmartLifecycle {

    /** One above that of Spring's executors. */
    private static final int PHASE = Integer.MAX_VALUE / 2 + 1;

    private final RingShutdown shutdown;
    private volatile boolean running;

    public TaskLifecycle(RingShutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        running = false;
        if (!shutdown.isClosing()) {
            shutdown.stop(Group::awaitsTasks);
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
