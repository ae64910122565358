package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.file.Holes;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a journal's events are: the last {@code capacity} of one sequence, by their positions. It knows nothing of who
 * has read them.
 */
abstract sealed class Store permits RejectingStore, OverwritingStore, FileStore {

    final int capacity;

    /** Positions that have no item, and never will. */
    final Holes holes;

    private volatile long clearedUpTo;

    Store(int capacity) {
        this(capacity, Holes.NONE);
    }

    Store(int capacity, Holes holes) {
        this.capacity = capacity;
        this.holes = holes;
    }

    static Store inMemory(int capacity, boolean overwrites) {
        return overwrites ? new OverwritingStore(capacity) : new RejectingStore(capacity);
    }

    /** Whether it gives up an event that is unfinished. */
    abstract boolean overwrites();

    /**
     * Adds an item, unless the store is sealed or has no room.
     *
     * @param unfinished gives the oldest position that is still needed
     */
    abstract boolean append(Object item, LongSupplier unfinished);

    /** Makes every later write fail. */
    abstract void seal();

    /** How many items it has accepted. Reads what a writer publishes before it signals. */
    abstract long end();

    /** For a position before the end. Null if that item is gone, or if its writer has yet to store it. */
    abstract @Nullable Object itemAt(long position);

    /** Whether {@link #itemAt} has an item. It calls no codec. */
    boolean has(long position) {
        return itemAt(position) != null;
    }

    /** How many positions in this range are no holes. */
    final long eventsBetween(long from, long to) {
        return to - from - holes.between(from, to);
    }

    /** Whether it is a {@link FileStore}, which has no item that is yet to be stored. */
    boolean isDurable() {
        return false;
    }

    /** Whether copies of these items take so much memory that a read should end. */
    boolean isEnoughForOneRead(long from, long to) {
        return false;
    }

    /** The share of the room for bytes that the items from a position on take. */
    double shareFrom(long position) {
        return 0;
    }

    /**
     * Adds up to {@code count} items to a hand that has room for them, and returns how many. It ends before the first
     * for which {@link #itemAt} is null. For a group that has yet to finish them, under its lock.
     */
    abstract int copy(long from, int count, Hand hand);

    /** Lets go of one item, unless a later one has its slot. Under the locks of all groups. */
    abstract void forget(long position);

    /** The position of the oldest item that is kept. */
    final long oldest() {
        return oldestAt(end());
    }

    long oldestAt(long end) {
        return Math.max(clearedUpTo, end - capacity);
    }

    final long clearedUpTo() {
        return clearedUpTo;
    }

    /** Keeps nothing before {@code position}. Under the locks of all groups. */
    void clearUpTo(long position) {
        long from = oldest();
        clearedUpTo = Math.max(clearedUpTo, position);
        for (long each = from; each < position; each++) {
            forget(each);
        }
    }

    /** There are exactly {@code capacity} slots, so that no event is kept for longer than it can be read. */
    final int indexOf(long position) {
        int mask = capacity - 1;
        return (capacity & mask) == 0 ? (int) position & mask : (int) (position % capacity);
    }

    final long lapOf(long position) {
        return (capacity & (capacity - 1)) == 0
                ? position >> Integer.numberOfTrailingZeros(capacity)
                : position / capacity;
    }
}
