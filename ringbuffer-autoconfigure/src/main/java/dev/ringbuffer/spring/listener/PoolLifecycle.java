package dev.ringbuffer.spring.listener;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.RingRegistry;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;

/**
 * Ties the rings that run on the application's own executors to those executors. A pool must start before such loops
 * and stop after them, or it waits in vain for the threads that they hold. Other rings keep their later phase.
 */
public final class PoolLifecycle implements SmartLifecycle, SmartInitializingSingleton, BeanNameAware {

    private final RingRegistry registry;
    private final ConfigurableListableBeanFactory beanFactory;
    private final LoopExecutors executors;
    private String beanName = "";
    private volatile boolean running;

    public PoolLifecycle(RingRegistry registry, ConfigurableListableBeanFactory beanFactory, Environment environment) {
        this.registry = registry;
        this.beanFactory = beanFactory;
        this.executors = new LoopExecutors(beanFactory, environment);
    }

    @Override
    public void setBeanName(String beanName) {
        this.beanName = beanName;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (ManagedRing ring : pooled()) {
            executors.of(ring); // fails early on a wrong name
            beanFactory.registerDependentBean(
                    Objects.requireNonNull(ring.settings().executor()), beanName);
        }
    }

    private List<ManagedRing> pooled() {
        return registry.all().stream()
                .filter(ring -> ring.isDrainable() && ring.settings().executor() != null)
                .toList();
    }

    /** Its dependencies have started the pools; {@link RingLifecycle}, one phase later, starts the loops. */
    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        running = false;
        Drainer.stop(pooled().stream().map(ManagedRing::drainer).toList(), registry.drainers());
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return RingLifecycle.PHASE - 1;
    }
}
