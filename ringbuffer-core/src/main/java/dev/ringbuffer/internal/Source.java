package dev.ringbuffer.internal;

import dev.ringbuffer.internal.feed.Feed;

/** Something that can be drained. Every ring from this library's builders is one. */
@FunctionalInterface
public interface Source {

    /** The view of the ring that drain loops read. */
    Feed feed();
}
