package dev.ringbuffer.spring.internal.observation;

import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Observes the listener calls of each ring that has {@code observation-enabled}. Other rings are not touched. */
public final class RingObservations implements Feature, SmartInitializingSingleton {

    private static final Log log = LogFactory.getLog(RingObservations.class);

    private final BeanFactory beans;

    /** Gives the current trace, or null. A tracer is not asked for before all beans are there. */
    private volatile Supplier<@Nullable Object> traces = () -> null;

    public RingObservations(BeanFactory beans) {
        this.beans = beans;
    }

    /** What the events of an observed ring carry: their writer's trace, and the {@code rest}. */
    public Supplier<Context> withTrace(Supplier<Context> rest) {
        return () -> {
            Object trace = traces.get();
            return trace == null ? rest.get() : new Traced(rest.get(), trace);
        };
    }

    @Override
    public void afterSingletonsInstantiated() {
        beans.getBeanProvider(WritersTraces.class).ifUnique(tracing -> traces = tracing.source());
        beans.getBean(RingRegistry.class).attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        if (ring.settings().keys(TopKeys.class).isObservationEnabled()) {
            ObservationRegistry registry =
                    beans.getBeanProvider(ObservationRegistry.class).getIfUnique();
            if (registry == null) {
                log.warn(
                        "Ring '%s' has observation-enabled, but there is no single ObservationRegistry bean. Actuator has one."
                                .formatted(ring.name()));
            } else {
                ring.groups()
                        .watch(group -> group.drainer()
                                .intercept(new ObservedCalls(
                                        registry, ring.name(), ring.groups().areNamed() ? group.name() : null)));
            }
        }
        return Attachment.NONE;
    }
}
