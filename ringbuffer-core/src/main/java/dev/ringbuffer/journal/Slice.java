package dev.ringbuffer.journal;

import java.util.List;

/**
 * The result of one {@link Journal#read}.
 *
 * @param entries events that followed each other, oldest first
 * @param next the id to pass to the next read
 * @param missed how many events after the given id, and before the first entry, are gone
 * @param reset whether the id was malformed or from another life of the journal, so that the read began with the
 *     oldest event that is kept, and what was missed is not known
 * @param <E> the type of the events
 */
public record Slice<E>(List<Entry<E>> entries, String next, long missed, boolean reset) {}
