package dev.ringbuffer.spring.internal.health;

import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.registry.Blockage;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Finds dead, blocked and stalled loops, and files that have failed. A full ring is healthy: a restart would only lose
 * what it holds.
 */
public final class RingHealth {

    private RingHealth() {}

    /** What is wrong, by ring name. Empty if all is well. */
    public static Map<String, String> problems(RingRegistry registry) {
        Map<String, String> problems = new LinkedHashMap<>();
        for (ManagedRing ring : registry.all()) {
            ring.file().map(Stored::failure).ifPresent(why -> problems.put(ring.name(), "its file has failed: " + why));
            for (Group group : ring.groups().all()) {
                String where = ring.groups().areNamed() ? "group '" + group.name() + "': " : "";
                problemOf(group)
                        .ifPresent(problem ->
                                problems.merge(ring.name(), where + problem, (one, other) -> one + "; " + other));
            }
        }
        return problems;
    }

    private static Optional<String> problemOf(Group group) {
        DrainStats loops = group.drainer().stats();
        if (loops.deadLoops() > 0) {
            return Optional.of(loops.deadLoops() + " drain loops are dead");
        }
        if (group.blockage().isBlocked()) {
            return Optional.of("blocked: " + Blockage.DESCRIPTION);
        }
        return Optional.ofNullable(group.settings().keys(ConsumerKeys.class).getStallTimeout())
                .filter(limit -> loops.busy().compareTo(limit) > 0)
                .map(limit -> "stalled: a listener call has taken %s ms, and stall-timeout is %s ms"
                        .formatted(loops.busy().toMillis(), limit.toMillis()));
    }
}
