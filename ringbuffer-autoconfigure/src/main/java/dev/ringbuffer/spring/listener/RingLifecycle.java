package dev.ringbuffer.spring.listener;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.RingRegistry;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.Environment;

/** Starts the loops of all rings with the context, and drains the rings together when it stops. */
public final class RingLifecycle implements SmartLifecycle, DisposableBean, ApplicationListener<ContextClosedEvent> {

    /** Below the phases of Kafka containers, the web server and task executors, all of which may write to rings. */
    static final int PHASE = Integer.MAX_VALUE / 2 - 1024;

    private final RingRegistry registry;
    private final ConfigurableListableBeanFactory beanFactory;
    private final LoopExecutors executors;
    private final ReentrantLock transition = new ReentrantLock();

    private @Nullable LossMonitor monitor;
    private volatile boolean running;
    private volatile boolean closing;

    public RingLifecycle(RingRegistry registry, ConfigurableListableBeanFactory beanFactory, Environment environment) {
        this.registry = registry;
        this.beanFactory = beanFactory;
        this.executors = new LoopExecutors(beanFactory, environment);
    }

    /** Adds a listener, and starts the ring's loops if they are due. */
    public void listen(ManagedRing ring, Listener listener) {
        if (ring.isMock()) {
            return;
        }
        synchronized (this) {
            if (ring.ring() instanceof RequestRing && ring.hasListeners()) {
                throw ring.refuse(
                        "The listener " + listener.name(),
                        "is its second, but a request has one reply",
                        "Keep one listener.");
            }
            ring.drainer().add(listener);
        }
        if (running) { // not while stopping: the caller may be a listener, for which the stop is waiting
            inTransition(() -> {
                if (running) {
                    executors.start(ring);
                }
            });
        }
    }

    @Override
    public void start() {
        inTransition(() -> {
            if (!running) {
                running = true;
                try {
                    registry.all().stream().filter(ManagedRing::hasListeners).forEach(executors::start);
                    monitor = new LossMonitor(registry.all());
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
                if (monitor != null) {
                    monitor.close(); // what the shutdown loses is logged once, when the rings close
                }
                Drainer.stop(registry.drainers());
            }
        });
        releaseWritersIfClosing();
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && beanFactory.equals(context.getBeanFactory())) {
            closing = true;
            releaseWritersIfClosing();
        }
    }

    /** A bean that is destroyed before the ring may wait for room or for a reply, which nobody will now give. */
    private void releaseWritersIfClosing() {
        if (closing && !running) {
            for (ManagedRing ring : registry.all()) {
                if (ring.hasListeners() && ring.ring() instanceof RequestRing) {
                    ring.close();
                } else if (ring.hasListeners()) {
                    ring.drainer().releaseWriters();
                }
            }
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
