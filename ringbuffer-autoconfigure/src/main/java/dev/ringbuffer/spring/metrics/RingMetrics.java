package dev.ringbuffer.spring.metrics;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.support.Loss;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.RingRegistry;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The meters of every ring. Gauges and counters read the ring's own counts when they are scraped. They hold their ring
 * weakly, and the registry of rings holds it strongly for as long as the context lives.
 */
public final class RingMetrics implements MeterBinder {

    private final RingRegistry rings;

    public RingMetrics(RingRegistry rings) {
        this.rings = rings;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        rings.all()
                .forEach(ring -> new Meters(
                                registry,
                                ring,
                                Tags.of(
                                        "ring",
                                        ring.name(),
                                        "mode",
                                        ring.ring().mode().label()))
                        .register());
    }

    private record Meters(MeterRegistry registry, ManagedRing ring, Tags tags) {

        void register() {
            gauge("size", "Events in the ring", RingStats::size, null);
            if (ring.ring() instanceof RecordRing) {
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
            counter(
                    "handled",
                    "Events that every fitting listener finished",
                    tags,
                    it -> it.drainStats().handled());
            for (String reason : lossOf(ring).keySet()) {
                counter(
                        "lost",
                        "Events that were lost",
                        tags.and("reason", reason),
                        it -> lossOf(it).getOrDefault(reason, 0L));
            }
            TimeGauge.builder(
                            "ringbuffer.consumer.busy",
                            ring,
                            TimeUnit.NANOSECONDS,
                            it -> it.drainStats().busy().toNanos())
                    .description("How long the oldest listener call that is under way has taken")
                    .tags(tags)
                    .register(registry);
            Timer batches = Timer.builder("ringbuffer.batch")
                    .description("How long the listeners took for a batch, with retries")
                    .tags(tags)
                    .register(registry);
            if (ring.isDrainable()) {
                ring.drainer().timeBatches(nanos -> batches.record(nanos, TimeUnit.NANOSECONDS));
            }
        }

        private void gauge(String name, String description, ToDoubleFunction<RingStats> value, @Nullable String unit) {
            Gauge.builder(
                            "ringbuffer." + name,
                            ring,
                            it -> value.applyAsDouble(it.ring().stats()))
                    .baseUnit(unit)
                    .description(description)
                    .tags(tags)
                    .register(registry);
        }

        private void counter(String name, String description, Tags allTags, ToDoubleFunction<ManagedRing> value) {
            FunctionCounter.builder("ringbuffer.events." + name, ring, value)
                    .description(description)
                    .tags(allTags)
                    .register(registry);
        }

        private static Map<String, Long> lossOf(ManagedRing ring) {
            return Loss.of(ring.ring().stats(), ring.drainStats()).byReason();
        }
    }
}
