package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.internal.registry.Group;

/**
 * Drains the rings just before a stopping context pauses its task executors, since listeners may wait for their tasks.
 * Those that are known to do so stop here, and leave later events in their rings. A closing context pauses no executor.
 */
public final class TaskLifecycle extends EarlyStep {

    /** One above that of Spring's executors. */
    private static final int PHASE = Integer.MAX_VALUE / 2 + 1;

    public TaskLifecycle(RingShutdown shutdown) {
        super(shutdown);
    }

    @Override
    void take(RingShutdown shutdown) {
        if (!shutdown.isClosing()) {
            shutdown.stop(Group::awaitsTasks);
        }
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
