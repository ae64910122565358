package dev.ringbuffer.spring;

/** The occasions, under {@code dump.on}, on which a ring is dumped without being asked. */
public enum DumpTrigger {
    /** When the application shuts down, after the rings were drained. */
    SHUTDOWN,
    /** When a listener of any ring gives up on an event. */
    FAILURE
}
