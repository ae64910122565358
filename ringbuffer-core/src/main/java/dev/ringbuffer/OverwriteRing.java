package dev.ringbuffer;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The overwrite mode of Rostedt's ftrace ring buffer, for objects: writers never fail or wait, and readers take turns.
 * A reader races with writers for the oldest slot just as in {@link Hatring}, so that is the algorithm. The turn, which
 * writers never touch, keeps the sinks of two drains from running at once.
 */
final class OverwriteRing<E> extends Hatring<E> {

    private final ReentrantLock turn = new ReentrantLock();

    OverwriteRing(Spec<E> spec) {
        super(spec);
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
