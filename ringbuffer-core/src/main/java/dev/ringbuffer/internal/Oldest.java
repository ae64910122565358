package dev.ringbuffer.internal;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A ring of objects whose oldest event an operator can deal with alone, while writers and other readers go on. */
public interface Oldest {

    /**
     * Takes the oldest event if it passes {@code test}, as one step: no other event is taken in its place. Returns null
     * if it does not pass, the ring is empty, or another reader hangs. The test may be asked several times.
     */
    @Nullable
    Object pollIf(Predicate<Object> test);

    /** As {@link #pollIf}, but a ring in a file keeps the event until the loan is finished. */
    default @Nullable Loan lendIf(Predicate<Object> test) {
        Object event = pollIf(test);
        return event == null ? null : () -> event;
    }

    /** Lends again all events that were given back, oldest first. They are older than any other. */
    default List<Loan> lendReturned() {
        return List.of();
    }

    /** Counts the oldest event as discarded, and returns whether there was one to take. */
    boolean discardOldest();
}
