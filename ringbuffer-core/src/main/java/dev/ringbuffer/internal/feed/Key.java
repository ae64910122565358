package dev.ringbuffer.internal.feed;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An event's key, which may be null, in a form that a map can always find again. An array counts by its contents. */
public final class Key {

    private final @Nullable Object value;
    private final int hash;

    /** Throws what the value's {@code hashCode} does. */
    public Key(@Nullable Object value) {
        this.value = value;
        this.hash = value != null && value.getClass().isArray()
                ? Arrays.deepHashCode(new Object[] {value})
                : Objects.hashCode(value);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** A map asks this as it removes another key too, when it is too late to fail. */
    @Override
    public boolean equals(@Nullable Object other) {
        try {
            return other instanceof Key key && Objects.deepEquals(value, key.value);
        } catch (RuntimeException | StackOverflowError e) {
            return false;
        }
    }
}
