package dev.ringbuffer.internal.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stands around each try of a listener's call, on the loop's thread, as a span does. */
@FunctionalInterface
public interface Interceptor {

    /** One try. */
    @FunctionalInterface
    interface Call {
        @Nullable
        Object proceed() throws Throwable;
    }

    /**
     * Makes the call once, and returns or throws what it does.
     *
     * @param items what the listener gets, each an event or an {@link Envelope}
     */
    @Nullable
    Object around(String listener, boolean batched, List<Object> items, Call call) throws Throwable;
}
