package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.drain.Drainer;

/**
 * Notices that idle loops get nothing from a ring that holds events. Something is then in their way: a write that was
 * begun and never ended, or another reader whose sink hangs.
 */
public final class Blockage {

    public static final String DESCRIPTION =
            "its loops are idle, but get none of the events that wait: a write was never finished, or another reader hangs";

    private static final int LOOKS = 4;

    private long departures;
    private volatile int looksInVain;

    Blockage() {}

    /** For one thread, once a second. Returns true at the look that first finds the ring blocked. */
    public boolean look(RingStats ring, Drainer drainer) {
        DrainStats loops = drainer.stats();
        long before = departures;
        departures = ring.consumed() + ring.discarded();
        boolean inVain = departures == before
                && ring.size() > 0
                && drainer.hasListeners()
                && loops.inFlight() == 0
                && drainer.replaying() == 0
                && loops.deadLoops() == 0
                && loops.state() == DrainStats.State.RUNNING;
        int looks = inVain ? Math.min(looksInVain + 1, LOOKS + 1) : 0;
        looksInVain = looks;
        return looks == LOOKS;
    }

    public boolean isBlocked() {
        return looksInVain >= LOOKS;
    }
}
