package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.search.Search;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The meters of one ring. Gauges and counters read the ring's own counts when they are scraped. They hold their ring
 * weakly, and the registry of rings holds it strongly.
 */
final class RingMeters implements Attachment {

    private final MeterRegistry registry;
    private final ManagedRing ring;
    private final Tags tags;
    private final List<Meter> meters = new CopyOnWriteArrayList<>();

    RingMeters(MeterRegistry registry, ManagedRing ring) {
        this.registry = registry;
        this.ring = ring;
        this.tags = Tags.of("ring", ring.name(), "mode", ring.ring().mode().label());
        measureRing();
        measureListeners();
        if (ring.file().isPresent()) {
            measureFile();
        }
    }

    private void measureFile() {
        gauge(
                "journal.recovered",
                "Unfinished events that were found in the file at start-up",
                null,
                ofFile(Stored::recovered));
        gauge(
                "journal.damaged",
                "Unfinished events that were damaged in the file at start-up",
                null,
                ofFile(Stored::damaged));
        gauge(
                "journal.failed",
                "1 once the file has failed, and writes are rejected",
                null,
                ofFile(file -> file.failure() == null ? 0 : 1));
    }

    private static ToDoubleFunction<ManagedRing> ofFile(ToLongFunction<Stored> value) {
        return it -> (double) value.applyAsLong(it.file().orElseThrow());
    }

    private void measureRing() {
        gauge("size", "Events in the ring", null, it -> it.ring().stats().size());
        if (ring.kind().capacityIsBytes()) {
            gauge(
                    "memory",
                    "The memory of a record ring",
                    "bytes",
                    it -> it.ring().stats().capacity());
        } else {
            gauge(
                    "capacity",
                    "Events that fit in the ring",
                    null,
                    it -> it.ring().stats().capacity());
        }
        gauge(
                "fill",
                "How full the ring is, from 0 to 1",
                null,
                it -> it.ring().stats().fill());
        gauge(
                "overwrite.expected",
                "1 if overwriting is the ring's job, as in a history or with conflation",
                null,
                it -> it.overwriteExpected() ? 1 : 0);
        gauge(
                "dead.letters",
                "The letters that wait, if it is a dead-letter ring",
                null,
                it -> it.holdsDeadLetters() ? it.ring().stats().size() : 0);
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
        counter(
                "dead.lettered",
                "Events given up on that the dead-letter ring took",
                tags,
                it -> it.drainStats().deadLettered());
        counter(
                "replayed",
                "Dead letters that the ring's listeners have been through again",
                tags,
                it -> it.backlog().replayed());
        counter(
                "replay.failures",
                "Replays on which a listener gave up again",
                tags,
                it -> it.backlog().replayFailures());
        gauge(
                "consumer.listeners",
                "The ring's listeners",
                null,
                it -> it.drainers().stream().mapToInt(Drainer::listenerCount).sum());
        gauge(
                "consumer.retrying",
                "Calls that have failed, and are being tried again",
                null,
                it -> it.backlog().retrying());
        time(
                "consumer.busy",
                "How long the oldest listener call that is under way has taken",
                it -> it.drainStats().busy());
        time(
                "oldest.age",
                "The age of the oldest unfinished event",
                it -> it.backlog().oldestAge());
        Timer batches = Timer.builder("ringbuffer.batch")
                .description("How long the listeners took for a batch, with retries")
                .tags(tags)
                .register(registry);
        meters.add(batches);
        ring.groups().watch(group -> {
            group.drainer().timeBatches(nanos -> batches.record(nanos, TimeUnit.NANOSECONDS));
            if (ring.groups().areNamed()) {
                meters.addAll(GroupMeters.register(registry, ring, group, tags));
            }
        });
    }

    private void time(String name, String description, Function<ManagedRing, Duration> value) {
        meters.add(TimeGauge.builder(
                        "ringbuffer." + name,
                        ring,
                        TimeUnit.NANOSECONDS,
                        it -> value.apply(it).toNanos())
                .description(description)
                .tags(tags)
                .register(registry));
    }

    private void gauge(String name, String description, @Nullable String unit, ToDoubleFunction<ManagedRing> value) {
        meters.add(Gauge.builder("ringbuffer." + name, ring, value)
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
        if (ring.settings().keys(TopKeys.class).isObservationEnabled()) { // whose timers Micrometer made by itself
            Search.in(registry)
                    .name(name -> name.startsWith("ringbuffer."))
                    .tag("messaging.destination.name", ring.name())
                    .meters()
                    .forEach(registry::remove);
        }
    }
}
