package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.Environment;

/** Starts the loops of all rings with the context, and drains the rings together when it stops. */
public final class RingLifecycle
        implements Feature,
                SmartInitializingSingleton,
                SmartLifecycle,
                DisposableBean,
                ApplicationListener<ContextClosedEvent> {

    /** Below the phases of Kafka containers, the web server and task executors, all of which may write to rings. */
    public static final int PHASE = Integer.MAX_VALUE / 2 - 1024;

    private final RingRegistry registry;
    private final RingShutdown shutdown;
    private final ConfigurableListableBeanFactory beanFactory;
    private final LoopExecutors executors;
    private final ReentrantLock transition = new ReentrantLock();

    private volatile boolean running;

    /** Held to start loops, and to change whether they may be. Never held while rings drain, since listeners take it. */
    private final ReentrantLock starts = new ReentrantLock();

    private boolean draining;

    public RingLifecycle(
            RingRegistry registry,
            RingShutdown shutdown,
            ConfigurableListableBeanFactory beanFactory,
            Environment environment) {
        this.registry = registry;
        this.shutdown = shutdown;
        this.beanFactory = beanFactory;
        this.executors = new LoopExecutors(beanFactory, environment);
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry.attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        ring.groups().watch(group -> {
            group.startWith(() -> startIfDue(ring, group));
            startIfDue(ring, group); // a feature that was attached earlier may have added a listener
        });
        return Attachment.NONE;
    }

    /** A listener may make a ring as it is drained. The application's own executors have stopped by then. */
    private void startIfDue(ManagedRing ring, Group group) {
        if (group.drainer().hasListeners()) {
            holding(starts, () -> {
                if (running || (draining && !group.hasRun() && LoopExecutors.beanOf(group) == null)) {
                    group.startUnlessHeld(() -> executors.start(ring, group));
                } else if (shutdown.isClosing()) {
                    group.drainer().releaseWriters();
                }
            });
        }
    }

    @Override
    public void start() {
        holding(transition, () -> {
            if (!running) {
                running = true;
                try {
                    registry.all().forEach(ring -> ring.groups().all().forEach(group -> startIfDue(ring, group)));
                } catch (RuntimeException | Error e) {
                    stop();
                    throw e;
                }
            }
        });
    }

    @Override
    public void stop() {
        holding(transition, () -> {
            if (running) {
                holding(starts, () -> {
                    running = false;
                    draining = true;
                });
                try {
                    shutdown.stopAll();
                } finally {
                    holding(starts, () -> draining = false);
                    shutdown.end();
                }
            }
        });
        releaseWritersIfClosing();
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && beanFactory.equals(context.getBeanFactory())) {
            shutdown.markAsClosing();
            releaseWritersIfClosing();
        }
    }

    /** A bean that is destroyed before the ring may wait for room or for a reply, which nobody will now give. */
    private void releaseWritersIfClosing() {
        if (shutdown.isClosing() && !running) {
            registry.all().stream()
                    .filter(ManagedRing::hasListeners)
                    .forEach(ring -> ring.kind().releaseWriters(ring));
        }
    }

    private static void holding(ReentrantLock lock, Runnable change) {
        lock.lock();
        try {
            change.run();
        } finally {
            lock.unlock();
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

    @Override
    public void destroy() {
        if (running) {
            stop();
        }
    }
}
