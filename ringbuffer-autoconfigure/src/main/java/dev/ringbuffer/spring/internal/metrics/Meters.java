package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.spring.internal.registry.ManagedRing;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Registers meters of one ring with a common prefix and tags, and remembers them. A meter holds the ring weakly, so the
 * function that reads its value must capture neither the ring nor this.
 */
final class Meters {

    private final MeterRegistry registry;
    private final ManagedRing ring;
    private final String prefix;
    private final Tags tags;
    private final List<Meter> registered;

    Meters(MeterRegistry registry, ManagedRing ring) {
        this.registry = registry;
        this.ring = ring;
        this.prefix = "ringbuffer.";
        this.tags = Tags.of("ring", ring.name(), "mode", ring.ring().mode().label());
        this.registered = new CopyOnWriteArrayList<>();
    }

    private Meters(Meters parent, String prefix, Tags tags) {
        this.registry = parent.registry;
        this.ring = parent.ring;
        this.prefix = prefix;
        this.tags = tags;
        this.registered = parent.registered;
    }

    /** A view whose meters have one more part in their names. */
    Meters under(String part) {
        return new Meters(this, prefix + part + ".", tags);
    }

    /** A view whose meters have one more tag. */
    Meters tagged(String key, String value) {
        return new Meters(this, prefix, tags.and(key, value));
    }

    void gauge(String name, String description, ToDoubleFunction<ManagedRing> value) {
        gauge(name, description, null, value);
    }

    void gauge(String name, String description, @Nullable String unit, ToDoubleFunction<ManagedRing> value) {
        registered.add(Gauge.builder(prefix + name, ring, value)
                .baseUnit(unit)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    void time(String name, String description, ToDoubleFunction<ManagedRing> nanos) {
        registered.add(TimeGauge.builder(prefix + name, ring, TimeUnit.NANOSECONDS, nanos)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    void counter(String name, String description, ToDoubleFunction<ManagedRing> value) {
        registered.add(FunctionCounter.builder(prefix + name, ring, value)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    Timer timer(String name, String description) {
        Timer timer =
                Timer.builder(prefix + name).description(description).tags(tags).register(registry);
        registered.add(timer);
        return timer;
    }

    /** Also those of its views. */
    void removeAll() {
        registered.forEach(registry::remove);
    }
}
