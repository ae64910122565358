package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.internal.sync.Backoff;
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
        for (Group group : ring.groups()) {
            group.startWith(() -> startIfDue(ring, group));
            startIfDue(ring, group); // a feature that was attached earlier may have added a listener
        }
        return Attachment.NONE;
    }

    /** Never waits for a stop: the caller may be a listener, for which the stop is waiting. */
    private void startIfDue(ManagedRing ring, Group group) {
        if (!group.drainer().hasListeners()) {
            return;
        }
        for (int round = 0; running; round++) {
            if (transition.tryLock()) {
                try {
                    if (running) {
                        startLoops(ring, group);
                        return;
                    }
                } finally {
                    transition.unlock();
                }
            }
            Backoff.awaitSleeper(round);
        }
        if (shutdown.isClosing()) {
            group.drainer().releaseWriters();
        }
    }

    private void startLoops(ManagedRing ring, Group group) {
        group.startUnlessHeld(() -> executors.start(ring, group));
    }

    /** A listener may make a ring as it is drained. The application's own executors have stopped by now. */
    private void drainLatecomers() {
        boolean any = false;
        for (ManagedRing ring : registry.all()) {
            for (Group group : ring.groups()) {
                if (!group.hasRun() && group.drainer().hasListeners() && LoopExecutors.beanOf(group) == null) {
                    any = true;
                    startLoops(ring, group);
                }
            }
        }
        if (any) {
            shutdown.stop(group -> true);
        }
    }

    @Override
    public void start() {
        inTransition(() -> {
            if (!running) {
                running = true;
                try {
                    registry.all().forEach(ring -> ring.groups().forEach(group -> startIfDue(ring, group)));
                } catch (RuntimeException | Error e) {
                    stop();
                    throw e;
                }
            }
        });
    }

    @Override
    public void stop() {
        inTransition(() -> {
            if (running) {
                running = false;

                shutdown.stop(group -> true);
                if (registry.additions() > 0) {
                    drainLatecomers();
                }
                shutdown.end();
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

    private void inTransition(Runnable change) {
        transition.lock();
        try {
            change.run();
        } finally {
            transition.unlock();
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
