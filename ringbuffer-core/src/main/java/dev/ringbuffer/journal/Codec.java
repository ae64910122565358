package dev.ringbuffer.journal;

/**
 * Turns the events of a journal in a file into bytes, and back. It is called from many threads at once. What it wrote
 * is read after a restart, so a later version of it must decode what an earlier one encoded.
 *
 * @param <E> the type of the events
 */
public interface Codec<E> {

    /** If it throws, the write is rejected. */
    byte[] encode(E event);

    /** May keep the array. If it throws, that event fails alone. */
    E decode(byte[] bytes);
}
