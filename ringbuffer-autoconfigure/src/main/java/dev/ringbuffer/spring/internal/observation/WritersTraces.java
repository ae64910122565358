package dev.ringbuffer.spring.internal.observation;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The part of tracing that the rest of this package needs, without its classes. */
interface WritersTraces {

    /** Gives the calling thread's trace, or null if it has none. */
    Supplier<@Nullable Object> source();
}
