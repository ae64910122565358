package dev.ringbuffer.spring;

/**
 * What a dead-letter ring gets for an event that a listener gave up on.
 *
 * @param ring the ring that the event came from
 * @param listener the listener, as {@code bean#method}; {@code (none)} if no listener fitted the event
 * @param event the event; its bytes, if they were in a file and could not be decoded
 * @param error what the last try threw; from a file, a {@link StoredError}
 */
public record FailedEvent(String ring, String listener, Object event, Throwable error) {}
