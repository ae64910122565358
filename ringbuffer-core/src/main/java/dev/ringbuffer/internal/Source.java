package dev.ringbuffer.internal;

import dev.ringbuffer.NamedRing;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A ring of any kind, as the drain loop sees it. */
public interface Source extends NamedRing {

    /** Consumes up to {@code limit} items, each an event or an {@link Envelope}, and returns how many. */
    int take(List<Object> into, int limit);

    /** Whether there is nothing to take. Reads what writers publish before they signal {@link #arrivals()}. */
    boolean isEmpty();

    /** Readers that wait for something to take. */
    Waiters arrivals();

    /** A condition that comes true when everything accepted until now has left the ring. */
    BooleanSupplier mark();

    default long overwritten() {
        return 0;
    }

    /**
     * Has a writer that would wait for room without a time limit ask {@code objection} first, on its own thread. An
     * answer other than null is the reason why room will never come, and fails the write.
     */
    default void objectToWaiting(Supplier<@Nullable String> objection) {}
}
