package dev.ringbuffer.internal;

import java.nio.ByteBuffer;
import java.util.function.Predicate;

/** A record ring in which an open write hides the records behind it, which a dump should still have. */
public interface Salvage {

    /** As a scan from the oldest record on, but steps over open writes: on ftrace, with the rest of their pages. */
    void scanPastOpenWrites(Predicate<ByteBuffer> reader);

    /** The same, but steps over the open writes alone. For a ring that was closed some time ago. */
    void salvage(Predicate<ByteBuffer> reader);
}
