package dev.ringbuffer.spring;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link RingCapture} method.
 *
 * @param method the class's simple name and the method's, such as {@code OrderService#place}
 * @param arguments the arguments themselves, not copies
 * @param result what the call returned, if anything
 * @param error what the call threw, if anything
 * @param startedAt when the call began
 * @param duration how long it took; for a {@code CompletionStage}, until that completed; for a reactive
 *     result, from the subscription to this value or error
 */
public record CapturedCall(
        String method,
        List<@Nullable Object> arguments,
        @Nullable Object result,
        @Nullable Throwable error,
        Instant startedAt,
        Duration duration) {

    /** Copies the list of arguments, which may hold nulls. */
    public CapturedCall {
        arguments = Collections.unmodifiableList(new ArrayList<>(arguments));
    }
}
