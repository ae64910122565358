package dev.ringbuffer.internal;

import java.util.function.Consumer;

/** A ring in which a new event replaces the waiting one of its key. */
public interface Conflation {

    /** Has {@code observer} told, in place of the log, of each write that is rejected for want of a key. */
    void onKeyFailure(Consumer<Throwable> observer);
}
