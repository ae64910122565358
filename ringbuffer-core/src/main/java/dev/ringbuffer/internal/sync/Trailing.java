package dev.ringbuffer.internal.sync;

import java.util.function.LongSupplier;

/**
 * Keeps a draining reader some cache lines behind busy writers. On their heels, it would take their lines from them for
 * every few events. So if a drain found only a few, and more came while it ran, the next one pauses before it looks.
 * With quiet writers, or one thread in both roles, nobody pauses. Many readers may race here: it is only a hint.
 */
@SuppressWarnings({"unused", "UnusedVariable", "MultiVariableDeclaration"})
public final class Trailing extends Padding {

    private static final long IDLE = 0;
    private static final long FOUND_FEW = 1;
    private static final long ON_THEIR_HEELS = 2;
    private static final long DRAINS_A_SIGN = 16;

    // All are longs, so that they lie between the paddings.
    private long state = IDLE;
    private long acceptedAtLastLook;
    private long drainsToTrail;
    private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14;

    private final long few;
    private final LongSupplier accepted;

    public Trailing(long few, LongSupplier accepted) {
        this.few = few;
        this.accepted = accepted;
    }

    public void beforeLook() {
        if (state == ON_THEIR_HEELS) {
            Backoff.trail();
        }
    }

    /** The look found {@code backlog} events waiting, of {@code total} ever accepted. */
    public void afterLook(long backlog, long total) {
        acceptedAtLastLook = total;
        state = backlog > 0 && backlog < few ? FOUND_FEW : IDLE;
    }

    public void afterDrain() {
        if (state == FOUND_FEW) {
            // Our look stalls the writers for a moment, so one sign of life must count for several drains.
            boolean alive = drainsToTrail <= DRAINS_A_SIGN / 2 && accepted.getAsLong() > acceptedAtLastLook;
            drainsToTrail = alive ? DRAINS_A_SIGN : Math.max(0, drainsToTrail - 1);
            state = drainsToTrail > 0 ? ON_THEIR_HEELS : IDLE;
        }
    }
}
