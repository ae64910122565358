package dev.ringbuffer;

/** What every ring has. Every method is safe from any thread. */
public interface NamedRing extends AutoCloseable {

    /** The name given to the builder. */
    String name();

    /** How the ring is read, and what it does when full. */
    Mode mode();

    /** The current counts. Reading them never holds up a writer. */
    RingStats stats();

    /**
     * Removes what is waiting, oldest first, counts it as discarded, and returns how much that was. On a closed ring,
     * that includes the writes that are still open, and all that they hide, and it gives up on a reader that keeps the
     * ring to itself for a second.
     */
    int clear();

    /** Refuses further writes and releases waiting threads. Events and records inside stay readable. */
    @Override
    void close();
}
