package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The store of a journal that overwrites when it is full: the write side of Hatrack's Hatring. Each slot holds a node
 * that knows its position, so a reader that was lapped sees that at once, as in tokio's broadcast channel.
 *
 * <p><b>Invariant.</b> Positions are written in order, each by one CAS on its slot: a writer touches a position only
 * after it has seen the one before written. So there is no hole, and the tail is a mere hint, never ahead of the slots.
 * No node returns to a slot that it has left.
 */
final class OverwritingStore extends Store {

    private static final class Node {
        /** Set before the CAS that publishes the node. */
        long position;

        /** Null once it is cleared. A reader that races with that may get either. */
        @Nullable
        Object item;

        Node(long position, @Nullable Object item) {
            this.position = position;
            this.item = item;
        }
    }

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private final PaddedLong tail = new PaddedLong();
    private final Object[] slots;
    private volatile boolean sealing;
    private volatile boolean sealed;

    OverwritingStore(int capacity) {
        super(capacity);
        this.slots = new Object[capacity];
        Arrays.fill(slots, new Node(-1, null));
    }

    @Override
    boolean overwrites() {
        return true;
    }

    @Override
    boolean append(Object item, LongSupplier unfinished) {
        Node node = new Node(tail.getAcquire(), item);
        for (int collisions = 0; ; ) {
            long position = node.position;
            int index = indexOf(position);
            Node old = nodeIn(index);
            if (sealing) { // read after the slot: see seal
                seal(); // help: once this write has been refused, no write that is under way may still land
                return false;
            }
            if (old.position >= position) {
                if (tail.getAcquire() > old.position) { // a live rival, not the stale hint of a stalled one
                    Backoff.afterCollision(collisions++);
                }
                node.position = Math.max(old.position + 1, tail.getAcquire());
            } else if (SLOT.compareAndSet(slots, index, old, node)) {
                tail.raiseHint(position + 1);
                return true;
            }
        }
    }

    /**
     * A writer that missed the flag had already loaded the node at the tail, so swapping that node for a copy fails its
     * CAS. If the writer wins instead, the tail has moved and we try there.
     */
    @Override
    void seal() {
        sealing = true;
        while (!sealed) {
            long position = end();
            int index = indexOf(position);
            Node old = nodeIn(index);
            if (old.position < position && SLOT.compareAndSet(slots, index, old, new Node(old.position, old.item))) {
                sealed = true;
            }
        }
    }

    @Override
    long end() {
        long position = tail.getAcquire();
        for (Node node = nodeIn(indexOf(position)); node.position >= position; node = nodeIn(indexOf(position))) {
            position = Math.max(node.position + 1, tail.getAcquire());
        }
        return position;
    }

    @Override
    @Nullable
    Object itemAt(long position) {
        Node node = nodeIn(indexOf(position));
        return node.position == position ? node.item : null;
    }

    @Override
    int copy(long from, int count, Hand hand) {
        int copied = 0;
        for (Object item; copied < count && (item = itemAt(from + copied)) != null; copied++) {
            hand.add(item);
        }
        return copied;
    }

    @Override
    void forget(long position) {
        Node node = nodeIn(indexOf(position));
        if (node.position == position) {
            node.item = null;
        }
    }

    /** Volatile, since a reader about to park re-checks the very slot that a writer's CAS changes. */
    private Node nodeIn(int index) {
        return (Node) SLOT.getVolatile(slots, index);
    }
}
