package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Variable-length records in one array, reserved by CAS and filled in place, after Huang Ying's lockless kfifo writer.
 *
 * <pre>
 *            tail                 head
 *             v                    v
 *   |C|3|abc.|0000000000000000000|C|5|hello...|0|2|x?..|P.....|      state, length, bytes, up to a multiple of 4
 *                                              open     padding
 * </pre>
 *
 * <p><b>Invariant.</b> Every byte outside {@code [freed, tail)} is zero. {@code freed} follows the head: the reader
 * clears what it has passed at the end of a read, and within one every few kilobytes. So an entry's state byte reads
 * zero until its writer commits it by a release store. The paper's writers nest, and the outermost commits for all;
 * threads finish in any order, so here each entry has its own flag. An entry never wraps: one CAS claims it together
 * with the padding up to the end of the array.
 *
 * <p>The tail's word holds the low halves of its position and of the count of records, so that one CAS moves both. The
 * reader's side is never far behind, and supplies the high halves. To be fooled by that, a writer must stall between
 * its load and its CAS for a whole multiple of 2<sup>32</sup> records.
 *
 * <p><b>Linearization.</b> A record's place in the order is fixed by its CAS on the tail. It can be read once it and all
 * before it are committed.
 *
 * <p><b>Progress.</b> Writers are lock-free, and wait for nobody. The reader stops at an open entry and does not wait.
 */
final class KfifoRing extends SingleReaderRing {

    private static final VarHandle STATE = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final byte OPEN = 0;
    private static final byte COMMITTED = 1;
    private static final byte FAILED = 2;
    private static final byte PADDING = 3;
    private static final int HEADER = 4;
    private static final int BLOCK_BYTES = 32 << 10;
    private static final int MOST_UNFREED = 4 << 10;
    private static final long ONE_RECORD = 1L << Integer.SIZE;
    private static final long LOW_HALF = ONE_RECORD - 1;
    private static final long NEAR = 1 << 30;

    /** Its limit is a whole position. It only grows, and so is within a lap of the tail. */
    private final Cursor tail = new Cursor();

    private final PaddedLong head = new PaddedLong();
    private final PaddedLong freed = new PaddedLong();
    private final int mostUnfreed;
    private final int size;
    private final int mask;

    KfifoRing(Spec spec) {
        super(spec, spec.memory() & -HEADER);
        this.size = bytes.length;
        this.mask = Laps.maskFor(size);
        this.mostUnfreed = Math.min(MOST_UNFREED, size / 64);
    }

    /** A write is refused with less than two entries' room free, so this keeps a full ring at least half full. */
    static long minimumMemory(int maxLength) {
        return 4L * entrySize(maxLength);
    }

    private static int entrySize(int length) {
        return (HEADER + length + HEADER - 1) & -HEADER;
    }

    @Override
    long reserve(int length) {
        int entry = entrySize(length);
        for (int collisions = 0; ; collisions++) {
            long word = tail.getVolatile();
            int index = (int) word & mask;
            boolean wraps = index + entry > size;
            long end = Laps.advance(wraps ? (word | mask) + 1 : word, entry, mask, size) & LOW_HALF;
            if (isBeyond(end, tail.limitAcquire()) && !refreshLimit(end)) {
                if (isInTurn() && freed.getPlain() != head.getPlain()) {
                    free(); // a reader that writes gets all the room that it has made
                } else if (tail.getVolatile() == word) { // or else the two may be too far apart to compare
                    return NO_ROOM;
                }
            } else if (tail.compareAndSet(word, ((word & ~LOW_HALF) + ONE_RECORD) | end)) {
                if (wraps) {
                    setState(index, PADDING);
                }
                Bytes.putInt(bytes, wraps ? 0 : index, length << Byte.SIZE); // the state byte stays zero
                return (wraps ? 0L : index) + HEADER;
            } else {
                Backoff.afterCollision(collisions);
            }
        }
    }

    private static boolean isBeyond(long end, long limit) {
        return (int) (end - limit) > 0;
    }

    private boolean refreshLimit(long end) {
        long limit = freed.getVolatile() + mask + 1;
        if (isBeyond(end, limit)) {
            return false;
        }
        tail.raiseLimit(limit); // hands what this writer saw of the reader's clearing to the other writers
        return true;
    }

    private long tail() {
        while (true) {
            long before = head.getVolatile();
            long word = tail.getVolatile();
            if (head.getVolatile() - before < NEAR) {
                return widen(word, before);
            }
        }
    }

    /** The number nearest to {@code near} with the low half of {@code half}. */
    private static long widen(long half, long near) {
        return near + (int) (half - near);
    }

    @Override
    boolean commit(long ticket, int length, boolean keep) {
        setState(offsetOf(ticket) - HEADER, keep ? COMMITTED : FAILED);
        return true;
    }

    private void setState(int index, byte state) {
        STATE.setRelease(bytes, index, state); // pairs with stateAt
    }

    private byte stateAt(int index) {
        return (byte) STATE.getAcquire(bytes, index);
    }

    private int lengthAt(int index) {
        return Bytes.getInt(bytes, index) >>> Byte.SIZE;
    }

    private int spanAt(int index, byte state) {
        return state == PADDING ? size - index : entrySize(lengthAt(index));
    }

    @Override
    long peek() {
        while (true) {
            int index = (int) head.getPlain() & mask;
            byte state = stateAt(index);
            if (state == COMMITTED) {
                return found(index + HEADER, lengthAt(index));
            } else if (state == OPEN) {
                return NOTHING;
            }
            pass(spanAt(index, state));
        }
    }

    @Override
    void release(long found) {
        pass(entrySize(lengthOf(found)));
    }

    private void pass(int span) {
        long next = Laps.advance(head.getPlain(), span, mask, size);
        head.setRelease(next);
        if (next - freed.getPlain() > mostUnfreed) {
            free();
        }
    }

    @Override
    void free() {
        long end = head.getPlain();
        long start = freed.getPlain();
        if (start != end) {
            boolean wraps = (start | mask) < end;
            Arrays.fill(bytes, (int) start & mask, wraps ? size : (int) end & mask, (byte) 0);
            Arrays.fill(bytes, 0, wraps ? (int) end & mask : 0, (byte) 0);
            freed.setRelease(end); // pairs with refreshLimit
        }
    }

    /** Entries lead only forwards, so this reads every header. An open entry's length is zero until it is right. */
    @Override
    List<List<Scan.Block>> blocks(Scan.Reach reach) {
        List<Scan.Block> blocks = new ArrayList<>();
        long end = tail();
        long start = head.getPlain();
        long position = start;
        while (position < end) {
            int index = (int) position & mask;
            byte state = stateAt(index);
            if (state == OPEN && (reach == Scan.Reach.READABLE || lengthAt(index) == 0)) {
                break;
            }
            long next = Laps.advance(position, spanAt(index, state), mask, size);
            if (next - start >= BLOCK_BYTES) {
                blocks.add(block(start, next));
                start = next;
            }
            position = next;
        }
        blocks.add(block(start, position));
        return List.of(blocks);
    }

    private Scan.Block block(long start, long end) {
        return () -> inTurn(() -> copy(Math.max(start, head.getPlain()), end));
    }

    private List<Scan.Copy> copy(long start, long end) {
        List<Scan.Copy> copies = new ArrayList<>();
        for (long position = start; position < end; ) {
            int index = (int) position & mask;
            byte state = stateAt(index);
            if (state == COMMITTED) {
                byte[] record = Arrays.copyOfRange(bytes, index + HEADER, index + HEADER + lengthAt(index));
                copies.add(new Scan.Copy(ByteBuffer.wrap(record), 0));
            }
            position = Laps.advance(position, spanAt(index, state), mask, size);
        }
        return copies;
    }

    @Override
    BooleanSupplier mark() {
        long end = tail();
        return () -> head.getVolatile() >= end;
    }

    @Override
    protected long accepted() {
        while (true) {
            long before = consumed.getVolatile() + discarded.get();
            long word = tail.getVolatile();
            if (consumed.getVolatile() + discarded.get() - before < NEAR) {
                return widen(word >>> Integer.SIZE, before);
            }
        }
    }

    @Override
    long usedBytes() {
        return Laps.count(tail(), mask, size) - Laps.count(head.getVolatile(), mask, size);
    }
}
