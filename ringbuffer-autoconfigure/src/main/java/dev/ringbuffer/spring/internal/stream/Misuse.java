package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.spring.EventStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;

/** A stream in a {@code ResponseEntity}, which Spring would silently write as an empty JSON object. */
final class Misuse {

    private Misuse() {}

    static boolean isInAnEntity(@Nullable Object value) {
        return value instanceof HttpEntity<?> entity && entity.getBody() instanceof EventStream;
    }

    static void check(@Nullable Object value) {
        if (isInAnEntity(value)) {
            throw new IllegalStateException(
                    "Return the EventStream itself, and not in a ResponseEntity. To refuse a request, throw a ResponseStatusException.");
        }
    }
}
