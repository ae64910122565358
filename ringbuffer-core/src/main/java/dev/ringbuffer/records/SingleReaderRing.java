package dev.ringbuffer.records;

import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Cursor;
import dev.ringbuffer.internal.Trailing;
import dev.ringbuffer.internal.Turn;
import dev.ringbuffer.internal.Waiters;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The read side of the record rings whose readers take turns. A record's room is freed after its reader returns. */
abstract class SingleReaderRing extends ByteRing {

    static final long NOTHING = -1;

    private static final int FEW = 512;

    private final Trailing trailing = new Trailing(FEW, this::accepted);
    private final Turn turn = new Turn();
    private final ByteBuffer view = newView();

    /**
     * Guarded by the turn. Its position is 1 while a reader has a record; its cache is the records known to be waiting.
     */
    private final Cursor reading = new Cursor();

    SingleReaderRing(Spec spec, int arrayLength) {
        super(spec, arrayLength, Waiters.unfenced());
    }

    /** The oldest committed record, as {@link #found}, or {@link #NOTHING}. Passes over failed writes. In the turn. */
    abstract long peek();

    /** Frees the record that {@link #peek} found. In the turn. */
    abstract void release(long found);

    /** Adds the readable records, oldest first. In the turn. */
    abstract void copyTo(Copies copies);

    static long found(int offset, int length) {
        return (long) length << OFFSET_BITS | offset;
    }

    static int lengthOf(long found) {
        return (int) (found >>> OFFSET_BITS);
    }

    @Override
    public final int drain(Consumer<ByteBuffer> reader, int limit) {
        Checks.drain(reader, limit);
        beginReading();
        try {
            long backlog = backlog(limit);
            reading.cacheRelease(0); // unless all goes as expected, the next drain looks again
            int count = read(reader, Math.min(limit, backlog));
            reading.cacheRelease(count == limit ? backlog - count : 0);
            trailing.afterDrain();
            return count;
        } finally {
            endReading();
        }
    }

    /** A drain stops at what was waiting when it looked: chasing each commit would fight writers for every cache line. */
    private long backlog(int limit) {
        if (reading.cachePlain() >= limit) {
            return reading.cachePlain();
        }
        trailing.beforeLook();
        long backlog = waiting();
        trailing.afterLook(backlog, accepted());
        return backlog;
    }

    private int read(Consumer<ByteBuffer> reader, long most) {
        int count = 0;
        for (long found; (found = peek()) != NOTHING && count < most; count++) { // peek first: it frees failed writes
            consumed.addCount(1, true);
            try {
                reader.accept(show(view, offsetOf(found), lengthOf(found)));
            } finally {
                release(found);
            }
        }
        return count;
    }

    /** At least what was inside throughout this call: a bound, so that busy writers cannot keep a bulk call going. */
    private long waiting() {
        long gone = consumed.count() + overwritten() + discarded.get();
        long waiting = accepted() - gone;
        if (waiting > peak()) {
            notePeak(size());
        }
        return waiting;
    }

    @Override
    public final int take(List<Object> into, int limit) {
        return turn.ifFreeSoon(() -> {
            trailing.skipNextDrain();
            return super.take(into, limit);
        });
    }

    @Override
    public final int clear() {
        beginReading();
        try {
            int count = 0;
            for (long most = waiting(), found; (found = peek()) != NOTHING && count < most; count++) {
                discarded.incrementAndGet();
                release(found);
            }

            return count;
        } finally {
            endReading();
        }
    }

    private void beginReading() {
        turn.lock();
        if (reading.getPlain() != 0) {
            turn.unlock();
            throw new IllegalStateException(
                    "A reader of ring '" + name() + "' must not drain or clear it: its record is in place");
        }
        reading.setRelease(1);
    }

    private void endReading() {
        reading.setRelease(0);
        turn.unlock();
    }

    @Override
    public final int scan(Direction direction, Predicate<ByteBuffer> reader) {
        Objects.requireNonNull(direction, "direction");
        Objects.requireNonNull(reader, "reader");
        Copies copies = new Copies();
        turn.lock();
        try {
            copyTo(copies);
        } finally {
            turn.unlock();
        }
        return copies.show(direction, reader);
    }

    @Override
    public final boolean isEmpty() {
        if (!turn.tryLock()) {
            return size() == 0;
        }
        try {
            return reading.getPlain() != 0 ? size() == 0 : peek() == NOTHING;
        } finally {
            turn.unlock();
        }
    }
}
