package dev.ringbuffer.records;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** What the record rings share: one byte array, writing as reserve, fill and commit, and the counts. */
abstract class ByteRing extends AbstractRing implements RecordRing {

    record Spec(String name, Mode mode, boolean overwrites, int memory, int maxLength, int lanes) {}

    static final long NO_ROOM = -1;

    /** A ticket's low bits are the offset of its record's bytes; the others are the subclass's. */
    static final int OFFSET_BITS = 31;

    final byte[] bytes;
    final int maxLength;
    final PaddedLong consumed = new PaddedLong();
    final AtomicLong discarded = new AtomicLong();

    private final Mode mode;
    private final boolean overwrites;
    private final int memory;
    private final ByteBuffer whole;
    private volatile boolean writtenOff;

    ByteRing(Spec spec, int arrayLength, Waiters arrivals) {
        super(spec.name(), spec.mode().label(), arrivals);
        this.mode = spec.mode();
        this.bytes = new byte[arrayLength];
        this.whole = ByteBuffer.wrap(bytes);
        this.overwrites = spec.overwrites();
        this.memory = spec.memory();
        this.maxLength = spec.maxLength();
    }

    /** Claims room for a record, and returns a ticket or {@link #NO_ROOM}. */
    abstract long reserve(int length);

    /**
     * Ends a reservation. Readers get the record only if {@code keep}. Returns false if it was overwritten while it was
     * open.
     */
    abstract boolean commit(long ticket, int length, boolean keep);

    /** A short cut for the usual write, if the ring has one. False means that nothing has happened. */
    boolean tryWriteAtOnce(byte[] record) {
        return false;
    }

    abstract long usedBytes();

    /** As {@link Feed#mark}. By places and not by counts, since a write that fails is counted out of its turn. */
    abstract BooleanSupplier mark();

    @Override
    public final Mode mode() {
        return mode;
    }

    @Override
    public final boolean overwrites() {
        return overwrites;
    }

    @Override
    public final boolean write(byte[] record) {
        if (!admits(record.length) || !(tryWriteAtOnce(record) || writeInSteps(record))) {
            return countRejected();
        }
        arrivals().signal();
        return true;
    }

    private boolean writeInSteps(byte[] record) {
        long ticket = reserve(record.length);
        if (ticket == NO_ROOM) {
            return false;
        }
        System.arraycopy(record, 0, bytes, offsetOf(ticket), record.length);
        commit(ticket, record.length, true);
        return true;
    }

    @Override
    public final boolean write(int length, Consumer<ByteBuffer> writer) {
        Objects.requireNonNull(writer, "writer");
        long ticket = admits(length) ? reserve(length) : NO_ROOM;
        if (ticket == NO_ROOM) {
            return countRejected();
        }
        boolean filled = false;
        try {
            int offset = offsetOf(ticket);
            Arrays.fill(bytes, offset, offset + length, (byte) 0); // what the writer skips must not show an old record
            writer.accept(whole.slice(offset, length)); // a slice, so that no index can reach a neighbour
            filled = true;
        } finally {
            if (commit(ticket, length, filled) && !filled) {
                discarded.incrementAndGet();
            }
            arrivals().signal(); // also after a failure, which uncovers the records behind it
        }
        return true;
    }

    private boolean admits(int length) {
        if (length < 0 || length > maxLength) {
            Checks.range(name(), "a record's length", length, 0, maxLength);
        }
        return !isClosed();
    }

    static int offsetOf(long ticket) {
        return (int) ticket & Integer.MAX_VALUE;
    }

    final ByteBuffer newView() {
        return whole.asReadOnlyBuffer();
    }

    /** Points a reused view at one record, undoing whatever the last reader did to it. */
    static ByteBuffer show(ByteBuffer view, int offset, int length) {
        return view.clear().position(offset).limit(offset + length).order(ByteOrder.BIG_ENDIAN);
    }

    /**
     * As {@link Feed#take}, with copies, since a batch outlives the read. A record is copied before it leaves the ring,
     * so that it stays there if there is no memory for it.
     */
    abstract int take(Hand hand, int limit);

    /** Discards the records that can be read, and returns how many. */
    abstract int clearReadable();

    @Override
    public final int clear() {
        if (writtenOff) {
            return 0;
        }
        boolean wasClosed = isClosed();
        int cleared = clearReadable();
        if (wasClosed) {
            cleared += (int) size();
            writtenOff = true;
        }
        return cleared;
    }

    /** Whether the ring was cleared after it was closed. What open writes hid then, or add later, is discarded. */
    final boolean isWrittenOff() {
        return writtenOff;
    }

    private long discarded() {
        return writtenOff ? accepted() - consumed.getVolatile() - overwritten() : discarded.get();
    }

    /** Records inside, with those whose write is still open. */
    final long size() {
        return Math.max(0, accepted() - gone());
    }

    final long gone() {
        return consumed.getVolatile() + overwritten() + discarded();
    }

    @Override
    public final RingStats stats() {
        long size = size();
        double fill = size == 0 ? 0 : Math.max(0, Math.min(1, (double) usedBytes() / memory));
        return new RingStats(
                memory,
                size,
                notePeak(size),
                fill,
                accepted(),
                rejected(),
                consumed.getVolatile(),
                overwritten(),
                discarded());
    }

    @Override
    public final int maxLength() {
        return maxLength;
    }

    @Override
    public final void close() {
        markClosed();
    }

    @Override
    public final Feed feed() {
        return new RecordFeed();
    }

    private final class RecordFeed extends OnlyFeed {

        @Override
        public int take(Hand hand, int limit) {
            return writtenOff ? 0 : ByteRing.this.take(hand, limit);
        }

        @Override
        public long position() {
            return gone();
        }

        @Override
        public BooleanSupplier mark() {
            BooleanSupplier passed = ByteRing.this.mark();
            return () -> writtenOff || passed.getAsBoolean();
        }
    }
}
