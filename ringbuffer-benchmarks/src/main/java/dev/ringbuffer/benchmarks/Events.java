package dev.ringbuffer.benchmarks;

import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Setup;

/** The event that the ring benchmarks pass, and the counter that they report. */
public final class Events {

    /**
     * So large that G1 gives it a region of its own. Storing it then always runs the whole write barrier, as storing a
     * real event does; a small constant would skip it whenever it happened to share a region with the ring.
     */
    static final Object EVENT = new byte[4 << 20];

    static final int CAPACITY = 1 << 16;
    static final int BATCH = 256;

    /** Events that reached a reader. Offers that were merely tried do not count. */
    @org.openjdk.jmh.annotations.State(org.openjdk.jmh.annotations.Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Counter {
        public long delivered;

        /** Counts events, and idles if there were none. */
        void count(int events) {
            delivered += events;
            if (events == 0) {
                idle();
            }
        }

        @Setup(Level.Iteration)
        public void reset() {
            delivered = 0;
        }
    }

    private Events() {}

    /** Moves what was set up into the old generation, where a long-lived ring is, and where stores cost more. */
    static void tenure() {
        System.gc();
    }

    /** What every contender does on a full or empty ring: there may be more threads than cores. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void idle() {
        Thread.yield();
    }
}
