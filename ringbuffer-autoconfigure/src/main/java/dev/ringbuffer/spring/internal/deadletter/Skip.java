package dev.ringbuffer.spring.internal.deadletter;

import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Gets a ring past what holds it up. */
public final class Skip {

    private static final Log log = LogFactory.getLog(Skip.class);

    private Skip() {}

    /**
     * Does the first of three things that there is to do in these groups, and returns how many calls, letters or events
     * that hit.
     */
    public static int run(ManagedRing ring, List<Group> groups) {
        int calls =
                groups.stream().mapToInt(group -> group.drainer().skipRetries()).sum();
        if (calls > 0) {
            return told(ring, calls, calls + " calls that were being retried");
        }
        if (ring.holdsDeadLetters() && groups.stream().anyMatch(Group::isDefault)) {
            return ring.oldest().map(Oldest::discardOldest).orElse(false) ? told(ring, 1, "its oldest letter") : 0;
        }
        int events = 0;
        for (Group group : groups) {
            String what =
                    ring.groups().areNamed() ? "the next event of its group '" + group.name() + "'" : "its next event";
            events += group.drainer().skipNext() ? told(ring, 1, what) : 0;
        }
        return events;
    }

    private static int told(ManagedRing ring, int count, String what) {
        log.info("Ring '%s' was told to skip %s".formatted(ring.name(), what));
        return count;
    }
}
