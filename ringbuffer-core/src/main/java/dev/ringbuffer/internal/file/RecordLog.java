package dev.ringbuffer.internal.file;

import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The records of a mapped file, by their positions.
 *
 * <p><b>Invariant.</b> The records from {@code oldest} up to {@code end} follow each other in one lap of the circle,
 * and the header says the same. A write first moves the head past what it will overwrite, then stores its record, and
 * then moves the tail. The system keeps a dead process's stores, so at any instruction the file is as {@link Recovery}
 * needs it.
 *
 * <p><b>Progress.</b> Writers go one at a time, under a monitor that covers one copy: a store into a
 * mapping can wait for the disk in any case, and this way no dead writer leaves a hole in front of accepted records.
 * Readers take no lock. They copy a record, and then see whether the head has passed it.
 */
public final class RecordLog {

    private static final long NO_ROOM = -1;

    private final Format format;
    private final ByteBuffer file;
    private final Index index;
    private final int size;
    private final int capacity;
    private final int life;
    private final boolean overwrites;

    /** The position of the next record, and as its limit that record's address. */
    private final Cursor end = new Cursor();

    private final PaddedLong oldest = new PaddedLong();

    /** The writers' lock, and what only they use, away from the fields that readers load for each record. */
    private final Pen pen = new Pen();

    @SuppressWarnings({"unused", "UnusedVariable", "MultiVariableDeclaration"})
    private static final class Pen {
        long address;
        /** As the groups last said. */
        long unfinished;

        /** The address beyond which a write must first run {@link #sync}. */
        long horizon = Long.MAX_VALUE;

        LongUnaryOperator sync = LongUnaryOperator.identity();
        volatile boolean sealed;
        boolean abandoned;
        private long q0, q1, q2, q3, q4, q5, q6, q7;
    }

    RecordLog(FileSpec spec, ByteBuffer file, Contents contents, Life life) {
        this.format = contents.format();
        this.file = file;
        this.index = contents.index();
        this.size = format.size();
        this.capacity = spec.capacity();
        this.life = life.number();
        this.overwrites = spec.overwrites();
        end.setRelease(contents.end());
        oldest.setRelease(contents.oldest());
        pen.address = contents.tail().address();
        end.limitRelease(pen.address);
    }

    /**
     * For a file whose records are synced without the header. Recovery finds those from the record at the tail that the
     * disk has, so that record is not overwritten before a later tail is there. Before the log is shared.
     *
     * @param sync tries to give the disk a tail at or after an address, and returns the tail that it is sure to have
     */
    void syncOnceALapWith(LongUnaryOperator sync) {
        pen.sync = sync;
        pen.horizon = pen.address + size;
    }

    /**
     * Adds an event of up to {@link #maxLength()} bytes, unless the log is sealed or has no room.
     *
     * @param unfinished gives the oldest position that is still needed, and takes no lock
     */
    public boolean append(byte[] event, LongSupplier unfinished) {
        int crc = Format.crcOf(event);
        Pen pen = this.pen;
        synchronized (pen) {
            long position = end.getPlain();
            long address = pen.address;
            long next = format.after(address, event.length);
            long keep = oldestBeside(next - address, unfinished);
            if (keep == NO_ROOM) {
                return false;
            }
            if (next > pen.horizon) {
                pen.horizon = pen.sync.applyAsLong(next - size) + size;
                if (next > pen.horizon) { // the sync has failed
                    return false;
                }
            }
            index.put(position + 1, format.offsetOf(next));
            dropBefore(keep);
            int at = Format.RECORDS + format.offsetOf(address);
            int first = Math.min(event.length, Format.RECORDS + size - at - Format.PREFIX);
            file.put(at + Format.PREFIX, event, 0, first);
            if (first < event.length) {
                file.put(Format.RECORDS, event, first, event.length - first);
            }
            VarHandle.storeStoreFence(); // so that a kill leaves no prefix without its event
            format.putPrefix(file, at, position, address, event.length, crc, life);
            format.putCell(file, Format.TAIL, position + 1, next, 0);
            if (Format.crcAt(file, at) != crc || Format.addressAt(file, at) != address) {
                throw new InternalError("A store was lost"); // which the JVM itself reports only some time later
            }
            end.addAtomically(1); // with a full fence, for the waiting readers
            pen.address = next;
            end.limitRelease(next); // pairs with tailAddress
            return true;
        }
    }

    /** The oldest position that can stay if a record takes so many bytes. Under the lock. */
    private long oldestBeside(long bytes, LongSupplier unfinished) {
        if (pen.sealed) {
            return NO_ROOM;
        }
        long position = end.getPlain();
        long keep = Math.max(oldest.getPlain(), position + 1 - capacity);
        for (; keep == oldest.getPlain() || mayDropBefore(keep, unfinished); keep++) {
            if (index.bytesBetween(keep, position) + bytes <= size) {
                return keep;
            }
        }
        return NO_ROOM;
    }

    private boolean mayDropBefore(long position, LongSupplier unfinished) {
        if (overwrites || position <= pen.unfinished) {
            return true;
        }
        pen.unfinished = unfinished.getAsLong();
        return position <= pen.unfinished;
    }

    private void dropBefore(long position) {
        long before = oldest.getPlain();
        if (position > before) {
            if (!pen.abandoned) {
                format.putCell(
                        file, Format.HEAD, position, pen.address - index.bytesBetween(position, end.getPlain()), 0);
            }
            oldest.setRelease(position);
            VarHandle.storeStoreFence(); // pairs with the fence in isKept
            index.forget(before, position);
        }
    }

    public boolean hasRoomFor(int length, LongSupplier unfinished) {
        synchronized (pen) {
            return oldestBeside(format.after(pen.address, length) - pen.address, unfinished) != NO_ROOM;
        }
    }

    /** Keeps nothing before {@code position}. */
    public void clearUpTo(long position) {
        synchronized (pen) {
            dropBefore(position);
        }
    }

    /** Runs {@code work} between two writes. It may take a group back, since the next write asks the groups anew. */
    public void betweenWrites(Runnable work) {
        synchronized (pen) {
            work.run();
            pen.unfinished = 0;
        }
    }

    /** Makes every later write fail. */
    public void seal() {
        synchronized (pen) {
            pen.sealed = true;
        }
    }

    /** As {@link #seal}, but does not wait for a write that is under way, which may be waiting for the caller. */
    void refuse() {
        pen.sealed = true;
    }

    /** Also keeps a clear from writing to the file. */
    void abandon() {
        synchronized (pen) {
            pen.sealed = true;
            pen.abandoned = true;
        }
    }

    /**
     * A copy of the event at a position before the end, or null if its record fails a check. Unless the caller keeps
     * writers from that record, the result counts only if it {@link #isKept} afterwards.
     */
    public byte @Nullable [] read(long position) {
        int offset = index.offsetOf(position);
        int at = Format.RECORDS + offset;
        int length = offset > size - Format.PREFIX ? Format.NO_RECORD : format.lengthAt(file, at, position);
        if (length == Format.NO_RECORD) {
            return null;
        }
        byte[] event = new byte[length];
        int first = Math.min(length, size - offset - Format.PREFIX);
        file.get(at + Format.PREFIX, event, 0, first);
        if (first < length) {
            file.get(Format.RECORDS, event, first, length - first);
        }
        return Format.crcOf(event) == Format.crcAt(file, at) ? event : null;
    }

    /** Whether no writer had begun to overwrite this record when the calling thread read it. */
    public boolean isKept(long position) {
        VarHandle.acquireFence();
        return position >= oldest();
    }

    long tailAddress() {
        return end.limitAcquire();
    }

    public long oldest() {
        return oldest.getVolatile();
    }

    public long end() {
        return end.getVolatile();
    }

    /** The share of the file that the kept records from a position on take. It may be off while they are overwritten. */
    public double shareFrom(long position) {
        return (double) index.bytesBetween(Math.max(position, oldest()), end()) / size;
    }

    /** As {@link #shareFrom}, in bytes and up to a position. */
    public int bytesBetween(long from, long to) {
        return index.bytesBetween(from, to);
    }

    public int maxLength() {
        return size / 4;
    }
}
