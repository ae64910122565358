package dev.ringbuffer;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a ring is read, and what it does when it is full. */
public enum Mode {
    /** One reader at a time. When the ring is full, the oldest event is overwritten. */
    OVERWRITE,
    /** One reader at a time. When the ring is full, the new event is rejected. */
    PRODUCER_CONSUMER,
    /** Many readers at once. {@link WhenFull} says what happens when the ring is full. */
    MPMC,
    /** A request holds its slot until it is answered: the mode of a request ring. */
    REQUEST_RESPONSE;

    /** The spelling used in properties, in the endpoint and in meter tags, such as {@code producer-consumer}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Whether a full ring of events or records in this mode overwrites.
     *
     * @param whenFull null for the mode's default
     * @throws IllegalArgumentException if {@code whenFull} contradicts this mode, or this is the mode of a request ring
     */
    public boolean overwrites(@Nullable WhenFull whenFull) {
        if (this == REQUEST_RESPONSE) {
            throw new IllegalArgumentException("mode REQUEST_RESPONSE needs RequestRing.builder");
        }
        boolean overwrites = whenFull == null ? this == OVERWRITE : whenFull == WhenFull.OVERWRITE;
        if (this != MPMC && overwrites != (this == OVERWRITE)) {
            throw new IllegalArgumentException(
                    "whenFull %s contradicts mode %s; only MPMC has the choice".formatted(whenFull, this));
        }
        return overwrites;
    }
}
