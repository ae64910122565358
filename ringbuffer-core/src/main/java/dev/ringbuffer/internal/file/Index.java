package dev.ringbuffer.internal.file;

import org.jspecify.annotations.Nullable;

/**
 * Where in the circle each kept record is, and where the next will be: four bytes each, in chunks that come and go with
 * the records. One thread at a time changes it. A reader that races with that gets some offset, and checks what it finds.
 */
final class Index {

    private static final int SHIFT = 12;
    private static final int CHUNK = 1 << SHIFT;

    private final int[] @Nullable [] chunks;
    private final int size;

    Index(int capacity, int size) {
        this.chunks = new int[2 * Integer.highestOneBit(Math.min(capacity, size / Format.PREFIX) / CHUNK + 2)][];
        this.size = size;
    }

    /** Changes nothing if memory runs out. */
    void put(long position, int offset) {
        int[] chunk = chunks[chunkOf(position)];
        if (chunk == null) {
            chunk = new int[CHUNK];
            chunks[chunkOf(position)] = chunk;
        }
        chunk[(int) position & (CHUNK - 1)] = offset;
    }

    int offsetOf(long position) {
        int[] chunk = chunks[chunkOf(position)];
        return chunk == null ? 0 : chunk[(int) position & (CHUNK - 1)];
    }

    /** The room that the records from one kept position up to another take. */
    int bytesBetween(long from, long to) {
        if (from >= to) {
            return 0;
        }
        int distance = offsetOf(to) - offsetOf(from);
        return distance > 0 ? distance : distance + size;
    }

    /** The oldest kept position has moved. */
    void forget(long from, long to) {
        for (long chunk = from >>> SHIFT; chunk < to >>> SHIFT; chunk++) {
            chunks[chunkOf(chunk << SHIFT)] = null;
        }
    }

    private int chunkOf(long position) {
        return (int) (position >>> SHIFT) & (chunks.length - 1);
    }
}
