package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.spring.internal.registry.RingRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/** Gives every ring its meters, in each registry that it is bound to. */
public final class RingMetrics implements MeterBinder {

    private final RingRegistry rings;

    public RingMetrics(RingRegistry rings) {
        this.rings = rings;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        rings.attach(ring -> new RingMeters(registry, ring));
    }
}
