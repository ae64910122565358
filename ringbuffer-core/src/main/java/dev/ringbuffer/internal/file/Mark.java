package dev.ringbuffer.internal.file;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A place between two records: the position and the address of the one that follows. */
record Mark(long position, long address) {

    /** Far from any overflow. */
    private static final long LIMIT = 1L << 61;

    /** Null if the cell is not intact. */
    static @Nullable Mark in(Format format, ByteBuffer header, int cell) {
        long[] values = format.cell(header, cell);
        return values != null && isSane(values[0], values[1]) ? new Mark(values[0], values[1]) : null;
    }

    static boolean isSane(long position, long address) {
        return position >= 0 && position < LIMIT && address >= 0 && address < LIMIT && address % Format.ALIGNMENT == 0;
    }

    /** Whether the records between two places can be in one lap. */
    static boolean fit(Format format, long records, long bytes) {
        return records >= 0 && bytes >= 0 && bytes <= format.size() && records <= bytes / Format.PREFIX;
    }

    boolean reaches(Mark later, Format format) {
        return fit(format, later.position - position, later.address - address);
    }
}
