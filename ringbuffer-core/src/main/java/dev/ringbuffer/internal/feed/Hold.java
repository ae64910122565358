package dev.ringbuffer.internal.feed;

/**
 * What one {@link Hand} keeps unfinished in a ring that keeps its events until they are finished. No method allocates
 * or throws.
 */
public interface Hold {

    /** The first {@code count} items of the hand have met their fates. For the thread that has the hand. */
    void releaseFirst(int count);

    /** All that the hand has so far have. Safe from any thread, and can be repeated. */
    void release();
}
