package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The store of a journal that rejects when it is full. A writer claims a position by a CAS on the tail, gated as in the
 * Disruptor by the slowest reader, and stamps the slot with its lap once the item is in.
 *
 * <pre>
 *   items   | e | e | e | e | e | e |
 *   stamps  | 8 | 8 | 7 | 8 | 7 | 7 |      the third is claimed and being stored, and the tail is at the fifth
 * </pre>
 *
 * <p><b>Invariant.</b> A position is claimed only when the one a lap before it is finished or cleared, and so stored.
 * Hence a slot has one writer at a time, and its stamp is that of its latest claim's lap or of the one before, which
 * one byte tells apart. A group needs no check that its unfinished items are still there. Anybody else checks, after
 * loading an item, that the next lap has not claimed its slot.
 */
final class RejectingStore extends Store {

    private static final VarHandle ITEM = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final VarHandle STAMP = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final long SEALED = 1L << 62;

    private final Cursor tail = new Cursor();
    private final @Nullable Object[] items;
    private final byte[] stamps;

    /** Written only for its ordering. */
    @SuppressWarnings("unused")
    private volatile boolean fence;

    RejectingStore(int capacity) {
        super(capacity);
        this.items = new Object[capacity];
        this.stamps = new byte[capacity];
    }

    @Override
    boolean overwrites() {
        return false;
    }

    @Override
    boolean append(Object item, LongSupplier unfinished) {
        Cursor tail = this.tail;
        @Nullable Object[] items = this.items;
        byte[] stamps = this.stamps;
        for (int collisions = 0; ; collisions++) {
            long position = tail.getVolatile();
            if (position >= tail.limitAcquire() && !refreshLimit(position, unfinished)) {
                return false;
            }
            int index = indexOf(position);
            byte stamp = stampOf(position);
            if (tail.compareAndSet(position, position + 1)) {
                try {

                    ITEM.setRelease(items, index, item); // whoever sees it also sees the claim: see itemAt
                    STAMP.setRelease(stamps, index, stamp); // pairs with isStored
                } catch (VirtualMachineError e) { // the same, with neither stack nor heap

                    items[index] = item;
                    fence = true;
                    stamps[index] = stamp;
                }
                return true;
            }
            Backoff.afterCollision(collisions);
        }
    }

    /** Whether {@code position} has room. A sealed tail is beyond every limit. */
    private boolean refreshLimit(long position, LongSupplier unfinished) {
        long limit = unfinished.getAsLong() + capacity;
        if (position < limit) {
            tail.limitRelease(limit); // hands what this writer saw of the groups' finishing to the other writers
        }
        return position < limit;
    }

    @Override
    void seal() {
        tail.getAndOr(SEALED);
    }

    @Override
    long end() {
        return tail.getVolatile() & ~SEALED;
    }

    @Override
    @Nullable
    Object itemAt(long position) {
        int index = indexOf(position);
        if (!isStored(index, stampOf(position))) {
            return null;
        }
        Object item = (Object) ITEM.getAcquire(items, index);
        return end() - position <= capacity ? item : null;
    }

    /** Laps count from 1, so that a new array has no item. */
    private byte stampOf(long position) {
        return (byte) (lapOf(position) + 1);
    }

    private boolean isStored(int index, byte stamp) {
        return (byte) STAMP.getAcquire(stamps, index) == stamp;
    }

    /** In bulk, which spares the collector's barrier for each item. At the end of the array it begins again. */
    @Override
    int copy(long from, int count, Hand hand) {
        int first = indexOf(from);
        int most = Math.min(count, capacity - first);
        byte stamp = stampOf(from);
        int stored = 0;
        while (stored < most && isStored(first + stored, stamp)) {
            stored++;
        }
        hand.addAll(items, first, stored);
        return stored == most && most < count ? stored + copy(from + stored, count - stored, hand) : stored;
    }

    @Override
    void forget(long position) {
        int index = indexOf(position);
        Object item = itemAt(position);
        if (item != null && ITEM.compareAndSet(items, index, item, null) && end() > position + capacity) {
            // The next lap's writer may just have stored the very same object. If not, it is about to replace this.
            ITEM.compareAndSet(items, index, null, item);
        }
    }
}
