package dev.ringbuffer.spring.internal.deadletter;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Gets a ring past what holds it up. */
public final class Skip {

    private static final Log log = LogFactory.getLog(Skip.class);

    private Skip() {}

    /** Does the first of three things that there is to do, and returns how many calls, letters or events that hit. */
    public static int run(ManagedRing ring) {
        Drainer drainer = ring.defaultGroup().drainer();
        int calls = drainer.skipRetries();
        if (calls > 0) {
            return told(ring, calls, calls + " calls that were being retried");
        }
        if (ring.holdsDeadLetters()) {
            return ring.oldest().map(Oldest::discardOldest).orElse(false) ? told(ring, 1, "its oldest letter") : 0;
        }
        return drainer.skipNext() ? told(ring, 1, "its next event") : 0;
    }

    private static int told(ManagedRing ring, int count, String what) {
        log.info("Ring '%s' was told to skip %s".formatted(ring.name(), what));
        return count;
    }
}
