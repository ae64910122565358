package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Turn;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** The lock under which loops take events. They give way to anybody else who wants it. No writer touches it. */
final class TakeLock {

    private final Turn turn = new Turn();
    private final AtomicInteger outsiders = new AtomicInteger();

    void lockAsLoop() {
        for (int round = 0; outsiders.get() > 0; round++) {
            Backoff.awaitSleeper(round); // the lock is unfair, and a loop would win it back every time
        }
        if (!turn.tryLockBriefly()) { // which first offers its core, for which a writer may be waiting
            turn.lock();
        }
    }

    void lockAsOutsider() {
        outsiders.incrementAndGet();
        try {
            turn.lock();
        } finally {
            outsiders.decrementAndGet();
        }
    }

    void unlock() {
        turn.unlock();
    }

    /** As an outsider. */
    void run(Runnable action) {
        lockAsOutsider();
        try {
            action.run();
        } finally {
            unlock();
        }
    }

    /** As an outsider. */
    <T> T get(Supplier<T> reading) {
        lockAsOutsider();
        try {
            return reading.get();
        } finally {
            unlock();
        }
    }
}
