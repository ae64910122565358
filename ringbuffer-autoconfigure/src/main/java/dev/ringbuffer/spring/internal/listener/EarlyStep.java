package dev.ringbuffer.spring.internal.listener;

import org.springframework.context.SmartLifecycle;

/** A step of the {@link RingShutdown} before the last. It starts nothing: {@link RingLifecycle} starts all loops. */
abstract class EarlyStep implements SmartLifecycle {

    private final RingShutdown shutdown;
    private volatile boolean running;

    EarlyStep(RingShutdown shutdown) {
        this.shutdown = shutdown;
    }

    abstract void take(RingShutdown shutdown);

    @Override
    public final void start() {
        running = true;
    }

    @Override
    public final void stop() {
        running = false;
        take(shutdown);
    }

    @Override
    public final boolean isRunning() {
        return running;
    }
}
