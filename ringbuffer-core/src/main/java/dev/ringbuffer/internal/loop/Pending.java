package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Ticket;
import org.jspecify.annotations.Nullable;

/** An unfinished event of an ordered group. Its {@link Scheduler}'s lock guards it, except while its job has it. */
final class Pending extends AgeList.Link<Pending> {

    final Line line;

    /** Its place among all that the scheduler has had. */
    final long number;

    /** Null unless it is a replay, which is in no ledger. */
    final Replays.@Nullable Replay replay;

    /** An event or an envelope; or until it is started, a ticket, which is in no ledger either. */
    Object item;

    final long position;

    /** Null unless its ring keeps it until it is finished. */
    final @Nullable Taking taking;

    /** The worst that a listener has given it so far. */
    Fate fate = Fate.HANDLED;

    /** Whether it is in its line's round. */
    boolean started;

    /** Whether a batch listener has yet to get it alone. */
    boolean alone;

    @Nullable
    Pending nextOfKey;

    Pending(
            Line line,
            long number,
            Object item,
            Replays.@Nullable Replay replay,
            long position,
            @Nullable Taking taking) {
        this.line = line;
        this.number = number;
        this.item = item;
        this.replay = replay;
        this.position = position;
        this.taking = taking;
    }

    boolean isInLedger() {
        return replay == null && !(item instanceof Ticket);
    }
}
