package dev.ringbuffer.spring.support;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Dumps on request, for {@code Rings} and the endpoint. */
public interface Dumps {

    /** How a request for a dump ended. */
    enum Status {
        WRITTEN,
        TOO_SOON,
        FAILED
    }

    /**
     * The end of a request.
     *
     * @param status how it ended
     * @param file the dump, if it was written
     */
    record Result(Status status, @Nullable Path file) {}

    /**
     * Writes a dump on the calling thread.
     *
     * @throws IllegalStateException if the ring has no {@code dump.directory}
     */
    Result dump(ManagedRing ring);
}
