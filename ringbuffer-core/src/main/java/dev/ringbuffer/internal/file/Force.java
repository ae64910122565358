package dev.ringbuffer.internal.file;

import java.nio.MappedByteBuffer;

/** Writes a part of a mapping to its disk. Tests put their own disks here. */
@FunctionalInterface
public interface Force {

    void force(MappedByteBuffer mapping, int offset, int length);
}
