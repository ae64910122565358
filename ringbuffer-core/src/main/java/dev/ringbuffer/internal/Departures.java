package dev.ringbuffer.internal;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits the number of events that readers took into consumed and discarded, at no cost to consuming. A discard is
 * announced before it takes its event, so the consumed count can lag behind the truth but never has to go down.
 */
public final class Departures {

    private final AtomicLong announced = new AtomicLong();
    private final AtomicLong discarded = new AtomicLong();
    private final AtomicLong consumed = new AtomicLong();

    /** Takes one event through {@code take}, and counts it as discarded if there was one. */
    public <E> @Nullable E discard(Supplier<@Nullable E> take) {
        announced.incrementAndGet();
        E event = take.get();
        if (event == null) {
            announced.decrementAndGet();
        } else {
            discarded.incrementAndGet();
        }
        return event;
    }

    public long consumed(long taken) {
        return consumed.accumulateAndGet(taken - announced.get(), Math::max);
    }

    public long discarded() {
        return discarded.get();
    }
}
