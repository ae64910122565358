package dev.ringbuffer.spring.internal.metrics;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The meters of one group of a journal. They hold the ring weakly, as its own meters do. */
final class GroupMeters {

    private GroupMeters() {}

    static void register(Meters ofRing, String group) {
        Meters meters = ofRing.under("group").tagged("group", group);
        meters.gauge("lag", "Events that the group has yet to take", ofStats(group, GroupStats::lag));
        meters.gauge("listeners", "The group's listeners", ofLoops(group, Drainer::listenerCount));
        meters.gauge(
                "paused",
                "1 while the group itself is paused",
                ofLoops(group, loops -> loops.isPausedItself() ? 1 : 0));
        meters.gauge(
                "retrying",
                "Calls that have failed, and are being tried again",
                ofStats(group, it -> it.consumer().retrying()));
        meters.time(
                "oldest.age",
                "The age of the group's oldest unfinished event",
                ofStats(group, it -> it.consumer().oldestAge().toNanos()));
        meters.time(
                "busy",
                "How long the group's oldest call that is under way has taken",
                ofLoops(group, loops -> loops.stats().busy().toNanos()));
        meters.counter(
                "handled",
                "Events that every fitting listener of the group finished",
                ofLoops(group, loops -> loops.stats().handled()));
        meters.counter(
                "dead.lettered",
                "Events that the group gave up on, and the dead-letter ring took",
                ofLoops(group, loops -> loops.stats().deadLettered()));
        meters.counter(
                "failed",
                "Events that the group gave up on, and no dead-letter ring took",
                ofLoops(group, loops -> loops.stats().failed()));
        meters.counter(
                "missed",
                "Events that were overwritten before the group took them",
                ofStats(group, GroupStats::missed));
        meters.counter(
                "discarded",
                "Events that were cleared before the group took them",
                ofStats(group, GroupStats::discarded));
    }

    private static ToDoubleFunction<ManagedRing> ofStats(String group, ToLongFunction<GroupStats> value) {
        return it -> (double) value.applyAsLong(it.groups().statsOf(it.groups().get(group)));
    }

    private static ToDoubleFunction<ManagedRing> ofLoops(String group, ToLongFunction<Drainer> value) {
        return it -> (double) value.applyAsLong(it.groups().get(group).drainer());
    }
}
