package dev.ringbuffer.drain;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A receiver of the events of one ring. */
public final class Listener {

    /** The call itself. */
    @FunctionalInterface
    public interface Handler {
        /** Takes one event, or a {@link Batch}, and returns the reply if the ring carries requests. */
        @Nullable
        Object handle(Object argument) throws Throwable;
    }

    final String name;
    final Class<?> type;
    final boolean batched;
    final Handler handler;
    private final AtomicLong overwrittenAtLastBatch = new AtomicLong();

    /** The listener gets the events that are instances of {@code type}: singly, or {@code batched}. */
    public Listener(String name, Class<?> type, boolean batched, Handler handler) {
        this.name = name;
        this.type = type;
        this.batched = batched;
        this.handler = handler;
    }

    public String name() {
        return name;
    }

    /** How far the ring's count of overwritten events has moved since this listener last asked. */
    long lostSinceLastBatch(long overwritten) {
        return Math.max(0, overwritten - overwrittenAtLastBatch.getAndAccumulate(overwritten, Math::max));
    }
}
