package dev.ringbuffer.journal;

/**
 * An event of a {@link Journal}.
 *
 * @param id opaque and URL-safe; it names no other event, also after a restart
 * @param event the event
 * @param <E> the type of the event
 */
public record Entry<E>(String id, E event) {}
