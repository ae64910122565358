package dev.ringbuffer;

import java.util.Locale;

/** How a ring is read, and what it does when it is full. */
public enum Mode {
    /** One reader at a time. When the ring is full, the oldest event is overwritten. */
    OVERWRITE,
    /** One reader at a time. When the ring is full, the new event is rejected. */
    PRODUCER_CONSUMER,
    /** Many readers at once. {@link WhenFull} says what happens when the ring is full. */
    MPMC,
    /** Requests and their responses share the slots: the mode of a request ring. */
    REQUEST_RESPONSE;

    /** The spelling used in properties, in the endpoint and in meter tags, such as {@code producer-consumer}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
