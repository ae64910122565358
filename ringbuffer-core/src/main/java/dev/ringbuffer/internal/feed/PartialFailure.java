package dev.ringbuffer.internal.feed;

import java.util.BitSet;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Thrown by a batch listener that knows what became of each event. Those that it does not name were handled, and are not
 * handed to it again.
 */
public final class PartialFailure extends Exception {

    private final @Nullable Throwable[] errors;
    private final BitSet incurable = new BitSet();

    /**
     * Names the events by their place in the call's batch.
     *
     * @param errors why each event failed; not empty
     * @param incurable those of them that no retry can help, and that are given up on at once
     */
    public PartialFailure(Map<Integer, Throwable> errors, Set<Integer> incurable) {
        super(null, errors.get(Collections.min(errors.keySet())), false, false);
        this.errors = new Throwable[Collections.max(errors.keySet()) + 1];
        errors.forEach((index, error) -> this.errors[index] = error);
        incurable.forEach(this.incurable::set);
    }

    /** The error of the first event that failed. */
    public Throwable first() {
        return Objects.requireNonNull(getCause());
    }

    /** Null if that event was handled. */
    public @Nullable Throwable errorOf(int index) {
        return index < errors.length ? errors[index] : null;
    }

    public boolean isIncurable(int index) {
        return incurable.get(index);
    }
}
