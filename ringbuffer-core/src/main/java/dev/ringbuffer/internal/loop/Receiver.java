package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Unreadable;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A listener, as the loops see it. What it returns is the reply, if the ring carries requests. */
public abstract class Receiver {

    public final String name;
    final boolean batched;
    private final Class<?> type;
    private final @Nullable Predicate<Object> filter;
    private final AtomicLong missedAtLastBatch = new AtomicLong();

    /** It gets the instances of {@code type} that pass the filter, if there is one: singly, or {@code batched}. */
    protected Receiver(String name, Class<?> type, @Nullable Predicate<Object> filter, boolean batched) {
        this.name = name;
        this.type = type;
        this.filter = filter;
        this.batched = batched;
    }

    protected abstract @Nullable Object receive(Object argument) throws Throwable;

    /** Makes the argument of a batch listener. {@code events} stays the loop's, so that must be a copy. */
    protected abstract Object batchOf(List<Object> events, long lostBefore);

    final boolean takes(Object event) {
        return type.isInstance(event) && !(event instanceof Unreadable) && (filter == null || filter.test(event));
    }

    /** How far the feed's count of missed events has moved since this listener last asked. */
    final long lostSinceLastBatch(long missed) {
        return Math.max(0, missed - missedAtLastBatch.getAndAccumulate(missed, Math::max));
    }
}
