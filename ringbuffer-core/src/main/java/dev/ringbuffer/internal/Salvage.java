package dev.ringbuffer.internal;

import java.nio.ByteBuffer;
import java.util.function.Predicate;

/** A record ring in which an open write hides the records behind it, which a last dump should still have. */
public interface Salvage {

    /** As a scan from the oldest record on, but steps over open writes. For a ring that was closed some time ago. */
    void salvage(Predicate<ByteBuffer> reader);
}
