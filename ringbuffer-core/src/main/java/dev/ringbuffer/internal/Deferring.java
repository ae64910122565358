package dev.ringbuffer.internal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A ring whose writes can be split in two, for a thread that must not wait. */
public interface Deferring {

    /** Whether a write with this timeout may have to wait, for room or for the disk, and another thread may do that. */
    boolean defers(Duration timeout);

    /**
     * Does as much of {@code offer(event, timeout)} as needs no waiting, which includes taking the writer's context. The
     * timeout runs from now. Only for a timeout that the ring {@link #defers}.
     *
     * @return null if the event is in, or is counted as rejected; or else the rest of the write, to be run once
     */
    @Nullable
    Runnable beginOffer(Object event, Duration timeout);
}
