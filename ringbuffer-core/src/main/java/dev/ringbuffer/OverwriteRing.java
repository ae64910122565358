package dev.ringbuffer;

import dev.ringbuffer.internal.Turn;
import java.util.List;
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
    public int take(List<Object> into, int limit) {
        return turn.ifFreeSoon(() -> super.take(into, limit));
    }

    @Override
    public int drain(Consumer<? super E> sink, int limit) {
        turn.lock();
        try {
            return super.drain(sink, limit);
        } finally {
            turn.unlock();
        }
    }
}
