package dev.ringbuffer;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Turn;
import java.util.function.Consumer;

/**
 * The overwrite mode of Rostedt's ftrace ring buffer, for objects: writers never fail or wait, and readers take turns.
 * A reader races with writers for the oldest slot just as in {@link Hatring}, so that is the algorithm. The turn, which
 * writers never touch, keeps the sinks of two drains from running at once.
 */
final class OverwriteRing<E> extends Hatring<E> {

    private final Turn turn = new Turn();

    OverwriteRing(Spec<E> spec) {
        super(spec);
    }

    @Override
    int take(Hand hand, int limit) {
        if (!turn.tryLockBriefly()) {
            return 0;
        }
        try {
            return super.drainItems(hand::add, limit);
        } finally {
            turn.unlock();
        }
    }

    @Override
    protected int drainItems(Consumer<Object> sink, int limit) {
        turn.lock();
        try {
            return super.drainItems(sink, limit);
        } finally {
            turn.unlock();
        }
    }
}
