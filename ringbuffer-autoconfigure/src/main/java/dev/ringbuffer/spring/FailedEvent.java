package dev.ringbuffer.spring;

/**
 * What a dead-letter ring gets for an event that a listener gave up on.
 *
 * @param ring the ring that the event came from
 * @param listener the listener, as {@code bean#method}; {@code (none)} if no listener fitted the event
 * @param event the event
 * @param error what the last try threw
 */
public record FailedEvent(String ring, String listener, Object event, Throwable error) {}
