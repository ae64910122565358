package dev.ringbuffer.internal.feed;

import java.util.Arrays;
import java.util.List;

/**
 * The items of one batch, from the moment they leave the ring: each an event or an {@link Envelope}. It only grows. A
 * loop makes a new one for every batch, since storing into a young array costs the collector least.
 */
public final class Hand {

    private static final Object[] NONE = {};

    private Object[] items = NONE;
    private int size;

    public int size() {
        return size;
    }

    public Object get(int index) {
        return items[index];
    }

    public void add(Object item) {
        reserve(1)[size] = item;
        size++;
    }

    /** The array, with room for {@code more} items from {@link #size()} on. Fill it, and then call {@link #added}. */
    public Object[] reserve(int more) {
        if (size + more > items.length) {
            items = Arrays.copyOf(items, Math.max(size + more, 4 * size));
        }
        return items;
    }

    public void added(int count) {
        size += count;
    }

    /** A view of the items that it has now. */
    public List<Object> items() {
        return Arrays.asList(size == items.length ? items : Arrays.copyOf(items, size));
    }
}
