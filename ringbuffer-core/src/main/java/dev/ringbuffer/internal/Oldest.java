package dev.ringbuffer.internal;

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

    /** Counts the oldest event as discarded, and returns whether there was one to take. */
    boolean discardOldest();
}
