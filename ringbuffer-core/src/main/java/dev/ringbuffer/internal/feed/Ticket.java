package dev.ringbuffer.internal.feed;

import org.jspecify.annotations.Nullable;

/** The place of an event that stays in its ring, where a newer one can replace it, until a listener is ready for it. */
public interface Ticket {

    Key key();

    /** As {@link Feed#position()} counts. */
    long position();

    /** Takes the item that has the place now. Null if it has left the ring in another way. */
    @Nullable
    Object claim();

    boolean isVoid();
}
