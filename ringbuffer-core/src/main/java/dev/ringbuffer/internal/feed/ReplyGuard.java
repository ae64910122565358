package dev.ringbuffer.internal.feed;

import java.util.concurrent.Future;

/** Knows who answers a ring's requests, and so whether a wait for a reply can end. Called on the waiting thread. */
public interface ReplyGuard {

    /**
     * Returns false if {@code reply} cannot come while this thread waits. Otherwise the thread counts as waiting until
     * {@link #endWait}, unless its wait {@code endsByItself}.
     */
    boolean mayWait(Future<?> reply, boolean endsByItself);

    void endWait();
}
