package dev.ringbuffer.internal;

/** An object ring of which more can be made at run time. */
public interface Model {

    /** An empty ring, a {@code Ring<E>}, with this one's settings. Any number of threads may write to it. */
    Object another(String name);
}
