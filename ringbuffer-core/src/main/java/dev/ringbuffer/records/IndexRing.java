package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The order of a {@link Logring}'s entries: a lock-free MPMC ring of their numbers. As in Hatring, a write is one CAS on
 * a cell that carries its lap, and the tail is only a hint; but lap and number fit one {@code long}, so nothing is
 * allocated. It has a cell for every entry, and a writer holds an entry, so it is never full. A read takes effect at its
 * CAS on the head.
 */
final class IndexRing {

    static final int NONE = -1;

    private final AtomicLongArray cells;
    private final int length;
    private final int mask;
    private final PaddedLong tail = new PaddedLong();
    private final PaddedLong head = new PaddedLong();

    IndexRing(int length) {
        this.cells = new AtomicLongArray(length);
        this.length = length;
        this.mask = Laps.maskFor(length);
        for (int i = 0; i < length; i++) {
            cells.setPlain(i, -1); // of the lap before the first
        }
    }

    void add(int entry) {
        for (int collisions = 0; ; collisions++) {
            long position = tail();
            long cell = cellAt(position);
            if (lapOf(cell) < lapOf(position)
                    && cells.compareAndSet((int) position & mask, cell, lapOf(position) | entry)) {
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
        return lapOf(cell) < lapOf(position) ? NONE : (int) cell & mask;
    }

    /** Success proves that what {@link #peek} gave was this position's entry, and not a later lap's. */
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
        for (long cell = cellAt(position); lapOf(cell) >= lapOf(position); cell = cellAt(position)) {
            position = Math.max(next(lapOf(cell) | (position & mask)), tail.getAcquire());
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

    private long lapOf(long word) {
        return word & ~(long) mask;
    }
}
