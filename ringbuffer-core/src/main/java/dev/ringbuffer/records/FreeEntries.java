package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.PaddedLong;

/**
 * A {@link Logring}'s free entries. They are reused oldest first, so that one writer and one reader go through the store
 * from end to end, which the processor can prefetch; a stack would shuffle them even then. Threads that overtake each
 * other shuffle them for good.
 *
 * <p>Only an entry that has been in the order may join the {@link IndexRing} of free ones. Those of failed writes are
 * spares: a lock-free stack, linked through the first four bytes of each. Its top is an entry, plus one, below a count
 * of changes that defeats ABA.
 */
final class FreeEntries {

    static final long NOT_EMPTY = -1;

    private static final int TOP_BITS = 27;
    private static final long TOP_MASK = (1 << TOP_BITS) - 1;

    private final IndexRing ring;
    private final PaddedLong spares = new PaddedLong();
    private final byte[] bytes;
    private final int stride;

    FreeEntries(IndexRing ring, byte[] bytes, int stride) {
        this.ring = ring;
        this.bytes = bytes;
        this.stride = stride;
    }

    /** {@link IndexRing#NONE} does not prove that there was a moment without any; {@link #emptyMark} does. */
    int take() {
        for (int collisions = 0; ; collisions++) {
            long top = spares.getVolatile();
            int entry = (int) (top & TOP_MASK) - 1;
            if (entry == IndexRing.NONE) {
                return ring.poll();
            }
            long below = Bytes.getInt(bytes, entry * stride) & TOP_MASK; // rubbish if the top has changed
            if (replaceTop(top, below)) {
                return entry;
            }
            Backoff.afterCollision(collisions);
        }
    }

    /** Frees an entry that the caller has taken out of the order. */
    void add(int entry) {
        ring.add(entry);
    }

    /** Frees an entry that the caller has from {@link #take}. */
    void giveBack(int entry) {
        long top;
        do {
            top = spares.getVolatile();
            Bytes.putInt(bytes, entry * stride, (int) (top & TOP_MASK));
        } while (!replaceTop(top, entry + 1));
    }

    private boolean replaceTop(long top, long entryPlusOne) {
        return spares.compareAndSet(top, ((top | TOP_MASK) + 1) | entryPlusOne);
    }

    /**
     * {@link #NOT_EMPTY}, unless none was free at a moment of this call. If two calls give the same mark, none was free
     * between their moments.
     */
    long emptyMark() {
        long top = spares.getVolatile();
        long head = ring.head();
        boolean empty = (top & TOP_MASK) == 0 && ring.peek(head) == IndexRing.NONE && spares.getVolatile() == top;
        return empty ? head + (top >>> TOP_BITS) : NOT_EMPTY;
    }
}
