package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The meters of one group of a journal. They hold the ring weakly, as its own meters do. */
final class GroupMeters {

    private final MeterRegistry registry;
    private final ManagedRing ring;
    private final String name;
    private final Tags tags;
    private final List<Meter> meters = new ArrayList<>();

    private GroupMeters(MeterRegistry registry, ManagedRing ring, String name, Tags tags) {
        this.registry = registry;
        this.ring = ring;
        this.name = name;
        this.tags = tags.and("group", name);
    }

    static List<Meter> register(MeterRegistry registry, ManagedRing ring, Group group, Tags ofRing) {
        GroupMeters meters = new GroupMeters(registry, ring, group.name(), ofRing);
        meters.registerAll();
        return meters.meters;
    }

    private void registerAll() {
        gauge("lag", "Events that the group has yet to take", ofStats(GroupStats::lag));
        gauge("listeners", "The group's listeners", ofLoops(Drainer::listenerCount));
        gauge("paused", "1 while the group itself is paused", ofLoops(loops -> loops.isPausedItself() ? 1 : 0));
        gauge(
                "retrying",
                "Calls that have failed, and are being tried again",
                ofStats(it -> it.consumer().retrying()));
        time(
                "oldest.age",
                "The age of the group's oldest unfinished event",
                ofStats(it -> it.consumer().oldestAge().toNanos()));
        time(
                "busy",
                "How long the group's oldest call that is under way has taken",
                ofLoops(loops -> loops.stats().busy().toNanos()));
        counter(
                "handled",
                "Events that every fitting listener of the group finished",
                ofLoops(loops -> loops.stats().handled()));
        counter(
                "dead.lettered",
                "Events that the group gave up on, and the dead-letter ring took",
                ofLoops(loops -> loops.stats().deadLettered()));
        counter(
                "failed",
                "Events that the group gave up on, and no dead-letter ring took",
                ofLoops(loops -> loops.stats().failed()));
        counter("missed", "Events that were overwritten before the group took them", ofStats(GroupStats::missed));
        counter("discarded", "Events that were cleared before the group took them", ofStats(GroupStats::discarded));
    }

    private ToDoubleFunction<ManagedRing> ofStats(ToLongFunction<GroupStats> value) {
        String group = name;
        return it -> (double) value.applyAsLong(it.groups().statsOf(it.groups().get(group)));
    }

    private ToDoubleFunction<ManagedRing> ofLoops(ToLongFunction<Drainer> value) {
        String group = name;
        return it -> (double) value.applyAsLong(it.groups().get(group).drainer());
    }

    private void gauge(String meter, String description, ToDoubleFunction<ManagedRing> value) {
        meters.add(Gauge.builder("ringbuffer.group." + meter, ring, value)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    private void time(String meter, String description, ToDoubleFunction<ManagedRing> nanos) {
        meters.add(TimeGauge.builder("ringbuffer.group." + meter, ring, TimeUnit.NANOSECONDS, nanos)
                .description(description)
                .tags(tags)
                .register(registry));
    }

    private void counter(String meter, String description, ToDoubleFunction<ManagedRing> value) {
        meters.add(FunctionCounter.builder("ringbuffer.group." + meter, ring, value)
                .description(description)
                .tags(tags)
                .register(registry));
    }
}
