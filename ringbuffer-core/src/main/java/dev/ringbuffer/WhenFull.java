package dev.ringbuffer;

/** Which event a full ring gives up. Only {@link Mode#MPMC} has the choice. */
public enum WhenFull {
    /** The new event is refused. */
    REJECT,
    /** The oldest event makes room. */
    OVERWRITE
}
