package dev.ringbuffer.internal.feed;

import java.util.concurrent.Future;

/** Knows who answers a ring's requests, and so whether a wait for a reply can end. Called on the waiting thread. */
public interface ReplyGuard {

    /** Returns false if {@code reply} cannot come while this thread waits. Either way, {@link #endWait} must follow. */
    boolean beginWait(Future<?> reply);

    void endWait();
}
