package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A lock-free MPMC ring of the numbers of a {@link Logring}'s entries. As in Hatring, a write is one CAS on a cell that
 * carries its lap, and the tail is only a hint; but lap and number fit one {@code long}, so nothing is allocated. A read
 * takes effect at its CAS on the head.
 *
 * <p><b>Invariant.</b> Two rings share one cell for each entry, and write to it by turns: in each lap first the ring of
 * free entries, and then the order. Whoever adds to one holds an entry that came out of the other. So the other's head
 * has passed the cell at this one's tail, and neither is ever full.
 */
final class IndexRing {

    static final int NONE = -1;

    /** Each has, from the top: the lap, one bit for the ring that wrote it, and the entry. */
    private final AtomicLongArray cells;

    private final int length;
    private final int mask;
    private final long ownBit;
    private final PaddedLong tail = new PaddedLong();
    private final PaddedLong head = new PaddedLong();

    private IndexRing(AtomicLongArray cells, boolean second) {
        this.cells = cells;
        this.length = cells.length();
        this.mask = Laps.maskFor(length);
        this.ownBit = second ? mask + 1L : 0;
    }

    /** The first of two rings, which starts with all entries. */
    static IndexRing full(int length) {
        IndexRing ring = new IndexRing(new AtomicLongArray(length), false);
        for (int entry = 0; entry < length; entry++) {
            ring.cells.setPlain(entry, entry);
        }
        ring.tail.setRelease(ring.next(length - 1));
        return ring;
    }

    /** The second, which starts empty. */
    IndexRing partner() {
        return new IndexRing(cells, true);
    }

    void add(int entry) {
        for (int collisions = 0; ; collisions++) {
            long position = tail();
            long cell = cellAt(position);
            if (lastLap(cell) < lapOf(position)
                    && cells.compareAndSet((int) position & mask, cell, lapOf(position) << 1 | ownBit | entry)) {
                tail.raiseHint(next(position));
                return;
            }
            Backoff.afterCollision(collisions);
        }
    }

    /** Takes the oldest entry, or returns {@link #NONE}. */
    int poll() {
        for (int collisions = 0; ; collisions++) {
            long position = head();
            int entry = peek(position);
            if (entry == NONE || take(position)) {
                return entry;
            }
            Backoff.afterCollision(collisions);
        }
    }

    /** The entry at a position that was the head, or {@link #NONE} if it is not written yet. */
    int peek(long position) {
        long cell = cellAt(position);
        return lastLap(cell) < lapOf(position) ? NONE : (int) cell & mask;
    }

    /** Success proves that what {@link #peek} gave was this position's entry, and not a later one. */
    boolean take(long position) {
        return head.compareAndSet(position, next(position));
    }

    /** The entry at a position below the tail. It is that position's only if the head has not passed it afterwards. */
    int entryAt(long position) {
        return (int) cellAt(position) & mask;
    }

    long head() {
        return head.getVolatile();
    }

    /** The first position not yet written. */
    long tail() {
        long position = tail.getAcquire();
        for (long cell = cellAt(position); lastLap(cell) >= lapOf(position); cell = cellAt(position)) {
            position = Math.max(next(lastLap(cell) | (position & mask)), tail.getAcquire());
        }
        return position;
    }

    long next(long position) {
        return Laps.advance(position, 1, mask, length);
    }

    long previous(long position) {
        return (position & mask) == 0 ? position - mask - 2 + length : position - 1;
    }

    long count(long position) {
        return Laps.count(position, mask, length);
    }

    private long cellAt(long position) {
        return cells.get((int) position & mask);
    }

    /** The latest lap in which this ring wrote the cell. */
    private long lastLap(long cell) {
        return lapOf((cell - ownBit) >> 1);
    }

    private long lapOf(long position) {
        return position & ~(long) mask;
    }
}
