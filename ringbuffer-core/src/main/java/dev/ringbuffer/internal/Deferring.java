package dev.ringbuffer.internal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A ring whose writes can be split in two, for a thread that must not wait. */
public interface Deferring {

    /** A part of a write that may wait. It is to be taken once. */
    interface Step {

        /** Returns the next, or null if the event is in, or is counted as rejected. */
        @Nullable
        Step take();

        /** In place of {@link #take}, if no thread can be had. Returns whether the caller is to count a rejection. */
        default boolean withdraw() {
            return true;
        }
    }

    /** Whether a write with this timeout may have to wait, for room or for the disk, and another thread may do that. */
    boolean defers(Duration timeout);

    /**
     * Does as much of {@code offer(event, timeout)} as needs no waiting, which includes taking the writer's context.
     * The timeout runs from now, and it does not pass an earlier such write that has yet to find room. It is rejected
     * if too many of those wait, and counted so by a close that comes before its turn. Only for a timeout that
     * the ring {@link #defers}.
     *
     * @return null if the event is in, or is counted as rejected
     */
    @Nullable
    Step beginOffer(Object event, Duration timeout);
}
