package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.search.Search;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * The meters of one ring. Gauges and counters read the ring's own counts when they are scraped. They hold their ring
 * weakly, and the registry of rings holds it strongly.
 */
final class RingMeters implements Attachment {

    private final MeterRegistry registry;
    private final ManagedRing ring;
    private final Meters meters;
    private final Meters events;

    RingMeters(MeterRegistry registry, ManagedRing ring) {
        this.registry = registry;
        this.ring = ring;
        this.meters = new Meters(registry, ring);
        this.events = meters.under("events");
        measureRing();
        measureListeners();
        if (ring.file().isPresent()) {
            measureFile();
        }
    }

    private void measureFile() {
        meters.gauge(
                "journal.recovered",
                "Unfinished events that were found in the file at start-up",
                ofFile(Stored::recovered));
        meters.gauge(
                "journal.damaged",
                "Unfinished events that were damaged in the file at start-up",
                ofFile(Stored::damaged));
        meters.gauge(
                "journal.failed",
                "1 once the file has failed, and writes are rejected",
                ofFile(file -> file.failure() == null ? 0 : 1));
    }

    private static ToDoubleFunction<ManagedRing> ofFile(ToLongFunction<Stored> value) {
        return it -> (double) value.applyAsLong(it.file().orElseThrow());
    }

    private void measureRing() {
        meters.gauge("size", "Events in the ring", it -> it.ring().stats().size());
        if (ring.kind().capacityIsBytes()) {
            meters.gauge(
                    "memory",
                    "The memory of a record ring",
                    "bytes",
                    it -> it.ring().stats().capacity());
        } else {
            meters.gauge(
                    "capacity",
                    "Events that fit in the ring",
                    it -> it.ring().stats().capacity());
        }
        meters.gauge(
                "fill",
                "How full the ring is, from 0 to 1",
                it -> it.ring().stats().fill());
        meters.gauge(
                "overwrite.expected",
                "1 if overwriting is the ring's job, as in a history or with conflation",
                it -> it.overwriteExpected() ? 1 : 0);
        meters.gauge(
                "dead.letters",
                "The letters that wait, if it is a dead-letter ring",
                it -> it.holdsDeadLetters() ? it.ring().stats().size() : 0);
        events.counter(
                "accepted",
                "Events that went into the ring",
                it -> it.ring().stats().accepted());
        events.counter(
                "consumed",
                "Events that readers took from the ring",
                it -> it.ring().stats().consumed());
        for (String reason : ring.loss().byReason().keySet()) {
            events.tagged("reason", reason)
                    .counter(
                            "lost",
                            "Events that were lost",
                            it -> it.loss().byReason().getOrDefault(reason, 0L));
        }
    }

    private void measureListeners() {
        events.counter(
                "handled",
                "Events that every fitting listener finished",
                it -> it.drainStats().handled());
        events.counter(
                "dead.lettered",
                "Events given up on that the dead-letter ring took",
                it -> it.drainStats().deadLettered());
        events.counter(
                "replayed",
                "Dead letters that the ring's listeners have been through again",
                it -> it.backlog().replayed());
        events.counter(
                "replay.failures",
                "Replays on which a listener gave up again",
                it -> it.backlog().replayFailures());
        meters.gauge(
                "consumer.listeners",
                "The ring's listeners",
                it -> it.drainers().stream().mapToInt(Drainer::listenerCount).sum());
        meters.gauge(
                "consumer.retrying",
                "Calls that have failed, and are being tried again",
                it -> it.backlog().retrying());
        meters.time(
                "consumer.busy",
                "How long the oldest listener call that is under way has taken",
                it -> it.drainStats().busy().toNanos());
        meters.time(
                "oldest.age",
                "The age of the oldest unfinished event",
                it -> it.backlog().oldestAge().toNanos());
        Timer batches = meters.timer("batch", "How long the listeners took for a batch, with retries");
        ring.groups().watch(group -> {
            group.drainer().timeBatches(nanos -> batches.record(nanos, TimeUnit.NANOSECONDS));
            if (ring.groups().areNamed()) {
                GroupMeters.register(meters, group.name());
            }
        });
    }

    @Override
    public void detach() {
        meters.removeAll();
        if (ring.settings().keys(TopKeys.class).isObservationEnabled()) { // whose timers Micrometer made by itself
            Search.in(registry)
                    .name(name -> name.startsWith("ringbuffer."))
                    .tag("messaging.destination.name", ring.name())
                    .meters()
                    .forEach(registry::remove);
        }
    }
}
