package dev.ringbuffer;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The overwriting ring with many writers and many readers, after Hatrack's Hatring.
 *
 * <pre>
 *                tail            head
 *                 v               v
 *   | 7:e | 7:e | 6:- | 6:- | 6:- | 6:e | 6:e |        lap:event   - taken
 * </pre>
 *
 * <p>There are exactly {@code capacity} slots, each holding an immutable (lap, event) node, which stands in for the
 * paper's 128-bit cell. A position is a lap in the high bits and an index in the low bits, so nothing divides.
 *
 * <p><b>Invariant.</b> Positions are written in order and leave in order: a writer touches a position only after it has
 * seen the one before written, and a reader only after it has seen all before gone. The slots are thus the whole truth,
 * and the tail and head are mere hints, never ahead of it. A writer that finds a live event of the last lap in its slot
 * has found the oldest event of a full ring. No node returns to a slot that it has left, so no CAS suffers ABA.
 *
 * <p><b>Linearization.</b> A write, with the eviction that it causes, and a read each take effect at one CAS on a slot.
 * A read that finds nothing takes effect when it loads a slot whose position is not written yet.
 *
 * <p><b>Progress.</b> Lock-free for writers and readers: a thread retries only because another one succeeded, and a
 * thread stalled anywhere leaves at worst a stale hint. Unlike the paper's, no ticket is drawn before the CAS, so there
 * is no hole to wait for or to invalidate. Losers back off exponentially, up to a bound.
 */
final class Hatring<E> extends OverwriteRing<E> {

    /** With no event, it marks a slot as taken in that lap; one such node serves all slots of a lap. */
    private static final class Node {
        final long lap;
        final @Nullable Object item;

        Node(long lap, @Nullable Object item) {
            this.lap = lap;
            this.item = item;
        }
    }

    private final PaddedLong tail = new PaddedLong();
    private final PaddedLong head = new PaddedLong();
    private final PaddedLong overwritten = new PaddedLong();
    private final PaddedLong taken = new PaddedLong();
    private final Object[] slots;
    private final int mask;
    private final long oneLap;
    private volatile Node spent;
    private volatile boolean closing;

    Hatring(Spec<E> spec) {
        super(spec, Waiters.fenced());
        this.oneLap = Laps.powerOfTwoAtLeast(capacity);
        this.mask = (int) oneLap - 1;
        this.spent = new Node(-oneLap, null);
        this.slots = new Object[capacity];
        Arrays.fill(slots, spent);
    }

    @Override
    protected boolean tryOffer(Object item) {
        Node replaced = append(item);
        if (replaced == null) {
            close(); // help: once this write has been refused, no write that is under way may still land
            return false;
        }
        arrivals().signal();
        if (replaced.item != null && reportsEvictions) {
            evict(replaced.item);
        }
        return true;
    }

    /** Returns the node that the event replaced, or null if the ring is closing. */
    private @Nullable Node append(Object item) {
        long position = tail.getAcquire();
        Node node = new Node(lapOf(position), item);
        for (int collisions = 0; ; ) {
            Node old = nodeAt(position);
            if (closing) { // read after the slot: see seal
                return null;
            }
            if (old.lap >= lapOf(position)) {
                position = after(old, position);
                if (tail.getAcquire() >= position) { // a live rival, not the stale hint of a stalled one
                    Backoff.afterCollision(collisions++);
                    position = Math.max(position, tail.getAcquire());
                }
                continue;
            }
            if (node.lap != lapOf(position)) {
                node = new Node(lapOf(position), item);
            }
            if (SLOT.compareAndSet(slots, (int) position & mask, old, node)) {
                tail.raiseHint(next(position));
                if (old.item != null) {
                    overwritten.addAtomically(1);
                }
                return old;
            }
        }
    }

    @Override
    protected @Nullable Object pollItemIf(@Nullable Predicate<Object> test) {
        long position = head.getAcquire();
        for (int collisions = 0; ; ) {
            Node node = nodeAt(position);
            if (node.lap < lapOf(position)) {
                return null;
            }
            if (node.lap > lapOf(position) || node.item == null) {
                position = skipGone(node, position);
            } else if (test != null && !test.test(node.item)) {
                return null;
            } else if (SLOT.compareAndSet(slots, (int) position & mask, node, spentIn(node.lap))) {
                head.raiseHint(next(position));
                taken.addAtomically(1);
                return node.item;
            } else if (nodeAt(position).lap == node.lap) { // lost to a reader; behind a writer, waiting only loses more
                Backoff.afterCollision(collisions++);
            }
        }
    }

    /** The next position that may hold an event, given that {@code node} shows this one taken or overwritten. */
    private long skipGone(Node node, long position) {
        if (node.lap == lapOf(position)) {
            return Math.max(next(position), head.getAcquire());
        }
        return Math.max(after(node, position), tail.getAcquire()) - oneLap;
    }

    private Node spentIn(long lap) {
        Node node = spent;
        if (node.lap != lap) {
            node = new Node(lap, null);
            spent = node;
        }
        return node;
    }

    /**
     * A writer that missed the flag had already loaded the node at the tail, so swapping that node for a copy fails its
     * CAS. If the writer wins instead, the tail has moved and we try there.
     */
    @Override
    protected void seal() {
        closing = true;
        while (!isClosed()) {
            long position = findTail();
            Node old = nodeAt(position);
            if (old.lap < lapOf(position)
                    && SLOT.compareAndSet(slots, (int) position & mask, old, new Node(old.lap, old.item))) {
                return;
            }
        }
    }

    private long findTail() {
        long position = tail.getAcquire();
        for (Node node = nodeAt(position); node.lap >= lapOf(position); node = nodeAt(position)) {
            position = Math.max(after(node, position), tail.getAcquire());
        }
        return position;
    }

    @Override
    public boolean isEmpty() {
        long position = head.getAcquire();
        for (Node node = nodeAt(position); node.lap >= lapOf(position); node = nodeAt(position)) {
            if (node.lap == lapOf(position) && node.item != null) {
                return false;
            }
            position = skipGone(node, position);
        }
        return true;
    }

    @Override
    protected List<Object> copy(int newest, int limit) {
        List<Object> items = new ArrayList<>();
        long end = findTail();
        long position = Math.max(head.getAcquire(), Laps.back(end, newest, mask, capacity));
        for (; position < end && items.size() < limit; position = next(position)) {
            Node node = nodeAt(position);
            if (node.lap == lapOf(position) && node.item != null) {
                items.add(node.item);
            }
        }
        return items;
    }

    /** Volatile, since a reader about to park re-checks the very slot that a writer's CAS changes. */
    private Node nodeAt(long position) {
        return (Node) SLOT.getVolatile(slots, (int) position & mask);
    }

    private long lapOf(long position) {
        return position & -oneLap;
    }

    private long next(long position) {
        return Laps.advance(position, 1, mask, capacity);
    }

    /** The position after the one at which {@code node}, found in the slot of {@code position}, was written. */
    private long after(Node node, long position) {
        return next(node.lap | (position & mask));
    }

    @Override
    protected long accepted() {
        return Laps.count(findTail(), mask, capacity);
    }

    @Override
    long taken() {
        return taken.getVolatile();
    }

    @Override
    protected long overwritten() {
        return overwritten.getVolatile();
    }
}
