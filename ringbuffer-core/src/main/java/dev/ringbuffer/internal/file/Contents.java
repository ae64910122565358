package dev.ringbuffer.internal.file;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * What a file holds.
 *
 * @param format its size and salt
 * @param oldest the position of the oldest record that is to be kept
 * @param tail where the next record goes
 * @param index has the positions from {@code oldest} up to the tail's, with that
 * @param holes those of them that are damaged
 * @param lives its lives so far
 * @param groups one for each slot
 * @param unfinished the least position of a group, which is before {@code oldest} if that group was lapped
 * @param tailWasLost whether the header did not say where the records end, so that more may be missing than is known
 */
record Contents(
        Format format,
        long oldest,
        Mark tail,
        Index index,
        Holes holes,
        Lives lives,
        List<StoredGroup> groups,
        long unfinished,
        boolean tailWasLost) {

    long end() {
        return tail.position();
    }

    /** The position of the oldest unfinished record that is kept. */
    long backlog() {
        return Math.max(oldest, unfinished);
    }

    long addressOf(long position) {
        return tail.address() - index.bytesBetween(position, end());
    }

    /** Writes every cell, which also mends a damaged copy. Recovery comes to the same result after any part of that. */
    void writeHeader(Format to, ByteBuffer header, Mark head, long tailAddress, FileSpec spec) {
        to.putIdentity(header);
        for (int slot = 0; slot < groups.size(); slot++) {
            groups.get(slot).writeTo(to, header, slot);
        }
        to.putCell(header, Format.TAIL, end(), tailAddress, 0);
        to.putCell(header, Format.HEAD, head.position(), head.address(), 0);
        to.putCell(header, Format.SETTINGS, spec.capacity(), spec.overwrites() ? 1 : 0, 0);
        lives.writeTo(to, header);
    }
}
