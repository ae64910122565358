package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.drain.WaitStrategy;
import dev.ringbuffer.internal.sync.Daemons;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.util.ReflectionUtils;

/** Where a ring's loops get their threads. The managed executors are not beans, so nothing else can pick them up. */
final class LoopExecutors {

    private final ConfigurableListableBeanFactory beanFactory;
    private final boolean virtual;

    LoopExecutors(ConfigurableListableBeanFactory beanFactory, Environment environment) {
        this.beanFactory = beanFactory;
        this.virtual = Runtime.version().feature() >= 21
                && environment.getProperty("spring.threads.virtual.enabled", Boolean.class, false);
    }

    /** The application's bean that gives the group's loops their threads, if it has named one. */
    static @Nullable String beanOf(Group group) {
        return group.settings().keys(ConsumerKeys.class).getExecutor();
    }

    Executor of(ManagedRing ring, Group group) {
        String name = beanOf(group);
        if (name == null) {
            String prefix = "ring-" + ring.name() + "-" + (group.isDefault() ? "" : group.name() + "-");
            SimpleAsyncTaskExecutor managed = new SimpleAsyncTaskExecutor(prefix);
            managed.setDaemon(true);
            // A loop that never parks needs a core, which only a platform thread can have.
            managed.setVirtualThreads(virtual && group.settings().drain().waitStrategy() == WaitStrategy.PARK);
            return managed;
        }
        if (!beanFactory.containsBean(name) || !(beanFactory.getBean(name) instanceof Executor executor)) {
            throw new RingConfigurationException(
                    "%s of ring '%s' is '%s', but there is no such Executor bean."
                            .formatted(group.settings().property(ring.name(), "consumer.executor"), ring.name(), name),
                    "Name one of %s, or remove the key to use the managed executor."
                            .formatted(List.of(beanFactory.getBeanNamesForType(Executor.class))));
        }
        return executor;
    }

    void start(ManagedRing ring, Group group) {
        if (!group.isStopped()) {
            return;
        }
        Executor executor = of(ring, group);
        try {
            asNobody(() -> group.drainer().start(executor));
        } catch (RejectedExecutionException e) {
            throw new RingConfigurationException(
                    "The executor '%s' cannot run the %s drain loops of ring '%s': %s."
                            .formatted(
                                    beanOf(group), group.settings().drain().concurrency(), ring.name(), e.getMessage()),
                    "Each loop holds one thread for good: raise the executor's core pool size, or lower %s."
                            .formatted(group.settings().property(ring.name(), "consumer.concurrency")));
        }
    }

    /**
     * Runs {@code start} on a thread without thread-locals, and waits for it. A loop serves everybody, so it must not get
     * the caller's user or trace, whether its thread would inherit those or its executor pass them on.
     */
    private void asNobody(Runnable start) {
        try {
            CompletableFuture.runAsync(start, task -> {
                        Thread starter = Daemons.create("ringbuffer-start", task);
                        starter.setDaemon(Thread.currentThread().isDaemon()); // a pool's threads may take after it
                        starter.setContextClassLoader(beanFactory.getBeanClassLoader());
                        starter.start();
                    })
                    .join();
        } catch (CompletionException e) {
            ReflectionUtils.rethrowRuntimeException(Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}
