package dev.ringbuffer.internal;

import java.util.function.LongSupplier;

/**
 * Keeps a draining reader some cache lines behind busy writers. On their heels, it would take their lines from them for
 * every few events. So if a drain found only a few, and more came while it ran, the next one pauses before it looks.
 * With quiet writers, or one thread in both roles, nobody pauses. Many readers may race here: it is only a hint.
 */
public final class Trailing {

    private static final long IDLE = 0;
    private static final long FOUND_FEW = 1;
    private static final long ON_THEIR_HEELS = 2;
    private static final long OFF = 3;
    private static final long DRAINS_A_SIGN = 16;

    /** A state from above; as cache, the writers' count at the last look; as count, the drains still to trail. */
    private final Cursor state = new Cursor();

    private final long few;
    private final LongSupplier accepted;

    public Trailing(long few, LongSupplier accepted) {
        this.few = few;
        this.accepted = accepted;
    }

    public void beforeLook() {
        if (state.getAcquire() == ON_THEIR_HEELS) {
            Backoff.trail();
        }
    }

    /** The look found {@code backlog} events waiting, of {@code total} ever accepted. */
    public void afterLook(long backlog, long total) {
        if (state.getAcquire() != OFF) {
            state.cacheRelease(total);
            state.setRelease(backlog > 0 && backlog < few ? FOUND_FEW : IDLE);
        }
    }

    public void afterDrain() {
        long now = state.getAcquire();
        if (now == FOUND_FEW) {
            // Our look stalls the writers for a moment, so one sign of life must count for several drains.
            long trust = accepted.getAsLong() > state.cacheAcquire() ? DRAINS_A_SIGN : Math.max(0, state.count() - 1);
            state.addCount(trust - state.count(), true);
            state.setRelease(trust > 0 ? ON_THEIR_HEELS : IDLE);
        } else if (now == OFF) {
            state.setRelease(IDLE);
        }
    }

    /** For a drain loop, which leaves trailing to its wait strategy. */
    public void skipNextDrain() {
        state.setRelease(OFF);
    }
}
