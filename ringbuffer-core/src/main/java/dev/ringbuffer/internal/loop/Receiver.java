package dev.ringbuffer.internal.loop;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A listener, as the loops see it. What it returns is the reply, if the ring carries requests. */
public abstract class Receiver {

    public final String name;
    final boolean batched;
    private final Class<?> type;
    private final AtomicLong missedAtLastBatch = new AtomicLong();

    /** It gets the events that are instances of {@code type}: singly, or {@code batched}. */
    protected Receiver(String name, Class<?> type, boolean batched) {
        this.name = name;
        this.type = type;
        this.batched = batched;
    }

    protected abstract @Nullable Object receive(Object event) throws Throwable;

    /** {@code events} stays the loop's, so the listener must be given a copy. */
    protected abstract @Nullable Object receiveBatch(List<Object> events, long lostBefore) throws Throwable;

    final boolean takes(Object event) {
        return type.isInstance(event);
    }

    /** How far the feed's count of missed events has moved since this listener last asked. */
    final long lostSinceLastBatch(long missed) {
        return Math.max(0, missed - missedAtLastBatch.getAndAccumulate(missed, Math::max));
    }
}
