package dev.ringbuffer.internal.feed;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The items of one batch, from the moment they leave the ring: each an event or an {@link Envelope}. It only grows. A
 * loop makes a new one for every batch, since storing into a young array costs the collector least.
 */
public final class Hand {

    /** The copies of records at which a hand is full, whatever their number. */
    private static final int MAX_BYTES = 4 << 20;

    /** The stored bytes of the events that may wait in the heap, outside their file, for one group. */
    public static final long MAX_BYTES_ASIDE =
            Math.max(MAX_BYTES, Runtime.getRuntime().maxMemory() / 32);

    /** Always has room for one more, so that an item which has left its ring is in here before memory can run out. */
    private Object[] items = new Object[4];

    private int size;
    private long bytes;
    private @Nullable Hold hold;

    private @Nullable UnaryOperator<Object> decoder;
    private int decoded;

    public int size() {
        return size;
    }

    /** The length of its copies. */
    public long bytes() {
        return bytes;
    }

    public Object get(int index) {
        return items[index];
    }

    public void add(Object item) {
        items[size++] = item;
        reserve(0);
    }

    /** Adds the copy of a record, which unlike an object takes memory that it did not take in its ring. */
    public void addCopy(byte[] record) {
        addCopy(record, record.length);
    }

    /** For an item that holds such a copy. */
    public void addCopy(Object item, int length) {
        bytes += length;
        add(item);
    }

    /** Its items are as a file has them until {@link #decode}, so that no codec runs under the ring's lock. */
    public void decodeWith(UnaryOperator<Object> decoder) {
        this.decoder = decoder;
    }

    /** After a take, and before any item is looked at. It throws only if memory runs out, and can then be repeated. */
    public void decode() {
        for (; decoder != null && decoded < size; decoded++) {
            items[decoded] = decoder.apply(items[decoded]);
        }
    }

    /** Whether the batch must not grow: its copies have reached {@link #MAX_BYTES}, or memory ran out as it grew. */
    public boolean isFull() {
        return bytes >= MAX_BYTES || size == items.length;
    }

    /** Adds {@code count} items of {@code source}, none of them null. */
    public void addAll(@Nullable Object[] source, int from, int count) {
        reserve(count);
        System.arraycopy(source, from, items, size, count);
        size += count;
    }

    /** Makes room, so that adding {@code more} items cannot run out of memory. */
    public void reserve(int more) {
        if (size + more >= items.length) {
            items = Arrays.copyOf(items, Math.max(size + more, 4 * size) + 1);
        }
    }

    /** Null if its ring forgets an event as it is taken. */
    public @Nullable Hold hold() {
        return hold;
    }

    public void setHold(Hold hold) {
        this.hold = hold;
    }

    /** Its first {@code count} items have met their fates. */
    public void finish(int count) {
        if (hold != null && count == size) {
            hold.release();
        } else if (hold != null) {
            hold.releaseFirst(count);
        }
    }

    /** A copy of the items that it has now. */
    public List<Object> items() {
        return Arrays.asList(Arrays.copyOf(items, size));
    }
}
