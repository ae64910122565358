package dev.ringbuffer.spring.actuate;

import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.RingRegistry;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Finds dead and stalled loops. A full ring is healthy: a restart would only lose what it holds. */
public final class RingHealth {

    private RingHealth() {}

    /** What is wrong, by ring name. Empty if all is well. */
    public static Map<String, String> problems(RingRegistry registry) {
        Map<String, String> problems = new LinkedHashMap<>();
        for (ManagedRing ring : registry.all()) {
            DrainStats loops = ring.drainStats();
            Duration limit = ring.settings().stallTimeout();
            if (loops.deadLoops() > 0) {
                problems.put(ring.name(), loops.deadLoops() + " drain loops are dead");
            } else if (limit != null && loops.busy().compareTo(limit) > 0) {
                problems.put(
                        ring.name(),
                        "stalled: a listener call has taken %s ms, and stall-timeout is %s ms"
                                .formatted(loops.busy().toMillis(), limit.toMillis()));
            }
        }
        return problems;
    }
}
