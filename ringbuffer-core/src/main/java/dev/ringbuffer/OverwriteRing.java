package dev.ringbuffer;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The overwrite mode of Rostedt's ftrace ring buffer, for objects: writers never fail or wait, and a reader races with
 * them for the oldest event. Unless the mode is MPMC, a turn, which writers never touch, keeps the sinks of two drains
 * from running at once.
 */
abstract class OverwriteRing<E> extends ObjectRing<E> {

    private final @Nullable Turn turn;

    OverwriteRing(Spec<E> spec, Waiters arrivals) {
        super(spec, arrivals, Waiters.fenced());
        this.turn = spec.mode() == Mode.MPMC ? null : new Turn();
    }

    @Override
    final int take(Hand hand, int limit) {
        Consumer<Object> sink = hand::add; // first, since memory may run out
        return turn == null || turn.tryLockBriefly() ? drainAndEndTurn(sink, limit) : 0;
    }

    @Override
    protected final int drainItems(Consumer<Object> sink, int limit) {
        if (turn != null) {
            turn.lock();
        }
        return drainAndEndTurn(sink, limit);
    }

    private int drainAndEndTurn(Consumer<Object> sink, int limit) {
        try {
            notePeak(size());
            return pollEach(sink, Math.min(limit, capacity));
        } finally {
            if (turn != null) {
                turn.unlock();
            }
        }
    }

    @Override
    protected final @Nullable Object pollItem() {
        return pollItemIf(null);
    }

    /** Without a test, any item passes. */
    @Override
    protected abstract @Nullable Object pollItemIf(@Nullable Predicate<Object> test);

    @Override
    public final boolean overwrites() {
        return true;
    }

    @Override
    protected final boolean hasRoom() {
        return true;
    }
}
