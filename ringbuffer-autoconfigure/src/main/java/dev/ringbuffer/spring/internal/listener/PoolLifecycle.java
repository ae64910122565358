package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/**
 * Ties the rings that run on the application's own executors to those executors. A pool must start before such loops
 * and stop after them, or it waits in vain for the threads that they hold. Other rings keep their later phase.
 */
public final class PoolLifecycle extends EarlyStep implements SmartInitializingSingleton, BeanNameAware {

    private final RingRegistry registry;

    private final ConfigurableListableBeanFactory beanFactory;
    private final LoopExecutors executors;
    private String beanName = "";

    public PoolLifecycle(
            RingRegistry registry,
            RingShutdown shutdown,
            ConfigurableListableBeanFactory beanFactory,
            Environment environment) {
        super(shutdown);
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
        for (ManagedRing ring : registry.all()) {
            ring.groups().watch(group -> {
                String pool = LoopExecutors.beanOf(group);
                if (pool != null) {
                    executors.of(ring, group); // fails early on a wrong name
                    beanFactory.registerDependentBean(pool, beanName);
                }
            });
        }
    }

    @Override
    void take(RingShutdown shutdown) {
        shutdown.stopIfAny(group -> LoopExecutors.beanOf(group) != null);
    }

    /** Its dependencies start the pools; {@link RingLifecycle}, one phase later, starts the loops. */
    @Override
    public int getPhase() {
        return RingLifecycle.PHASE - 1;
    }
}
