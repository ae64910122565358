package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The meters of one ring. Gauges and counters read the ring's own counts when they are scraped. They hold their ring
 * weakly, and the registry of rings holds it strongly.
 */
final class RingMeters implements Attachment {

    private final MeterRegistry registry;
    private final ManagedRing ring;
    private final Tags tags;
    private final List<Meter> meters = new ArrayList<>();

    RingMeters(MeterRegistry registry, ManagedRing ring) {
        this.registry = registry;
        this.ring = ring;
        this.tags = Tags.of("ring", ring.name(), "mode", ring.ring().mode().label());
        measureRing();
        measureListeners();
    }

    private void measureRing() {
        gauge("size", "Events in the ring", RingStats::size, null);
        if (ring.kind().capacityIsBytes()) {
            gauge("memory", "The memory of a record ring", RingStats::capacity, "bytes");
        } else {
            gauge("capacity", "Events that fit in the ring", RingStats::capacity, null);
        }
        gauge("fill", "How full the ring is, from 0 to 1", RingStats::fill, null);
        counter(
                "accepted",
                "Events that went into the ring",
                tags,
                it -> it.ring().stats().accepted());
        counter(
                "consumed",
                "Events that readers took from the ring",
                tags,
                it -> it.ring().stats().consumed());
        for (String reason : ring.loss().byReason().keySet()) {
            counter(
                    "lost",
                    "Events that were lost",
                    tags.and("reason", reason),
                    it -> it.loss().byReason().getOrDefault(reason, 0L));
        }
    }

    private void measureListeners() {
        counter(
                "handled",
                "Events that every fitting listener finished",
                tags,
                it -> it.drainStats().handled());
        meters.add(TimeGauge.builder(
                        "ringbuffer.consumer.busy",
                        ring,
                        TimeUnit.NANOSECONDS,
                        it -> it.drainStats().busy().toNanos())
                .description("How long the oldest listener call that is under way has taken")
                .tags(tags)
                .register(registry));
        Timer batches = Timer.builder("ringbuffer.batch")
                .description("How long the listeners took for a batch, with retries")
                .tags(tags)
                .register(registry);
        meters.add(batches);
        ring.drainers().forEach(drainer -> drainer.timeBatches(nanos -> batches.record(nanos, TimeUnit.NANOSECONDS)));
    }

    private void gauge(String name, String description, ToDoubleFunction<RingStats> value, @Nullable String unit) {
        meters.add(Gauge.builder(
                        "ringbuffer." + name,
                        ring,
                        it -> value.applyAsDouble(it.ring().stats()))
                .baseUnit(unit)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    private void counter(String name, String description, Tags allTags, ToDoubleFunction<ManagedRing> value) {
        meters.add(FunctionCounter.builder("ringbuffer.events." + name, ring, value)
                .description(description)
                .tags(allTags)
                .register(registry));
    }

    @Override
    public void detach() {
        meters.forEach(registry::remove);
    }
}
