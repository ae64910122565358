package dev.ringbuffer;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The overwriting ring for a single producer, which needs no node for an event.
 *
 * <pre>
 *            tail head
 *             v   v
 *   | e | e | . | e | e | e |        full, with its one spare slot
 * </pre>
 *
 * <p><b>Invariant.</b> The slots from the head to the tail hold their events. The writer stores into the spare slot and
 * moves the tail; if that leaves no slot spare, it evicts. An event leaves by one CAS on the head, which either the
 * writer wins or a reader, and the winner then empties the slot.
 *
 * <p>A reader may stall before it has emptied its slot, and the writer does not wait for it. So the reader empties it
 * by a CAS, which must not match a later write of the same object: from when the writer finds a slot that is not empty
 * until no reader is halfway, it puts each event into a new {@link Box}.
 *
 * <p><b>Linearization.</b> A read takes effect at its CAS on the head. A write takes effect when it moves the tail or,
 * if that overfills the ring, when the head next moves: with the writer's own CAS, or just after a reader's.
 *
 * <p><b>Progress.</b> Lock-free for readers. The writer never retries.
 */
final class SoloOverwriteRing<E> extends OverwriteRing<E> {

    private static final class Box {
        final Object item;

        Box(Object item) {
            this.item = item;
        }
    }

    // As in PaddedLong: the first calls allocate, which must not happen when a reader has won its event.
    static {
        empty(new Object[1], 0, unbox(new Box("")));
    }

    private final Cursor tail = new Cursor();
    private final Cursor head = new Cursor();
    private final PaddedLong overwritten = new PaddedLong();

    /** Counted after the slot is emptied. */
    private final PaddedLong taken = new PaddedLong();

    private final @Nullable Object[] slots;
    private final int mask;

    /** The writer's own. */
    private boolean boxing;

    /** The writer's own: evicted on behalf of the last write, and not yet reported. */
    private @Nullable Object overdue;

    SoloOverwriteRing(Spec<E> spec) {
        super(spec, Waiters.unfenced());
        this.slots = new Object[capacity + 1];
        this.mask = Laps.maskFor(slots.length);
    }

    @Override
    protected boolean tryOffer(Object item) {
        if (isClosed()) {
            return false;
        }
        assert enterWrite() : twoWriters();
        Object evicted = append(item);
        assert leaveWrite();
        arrivals().signal();
        if (reportsEvictions) {
            report(evicted);
        }
        return true;
    }

    private void report(@Nullable Object evicted) {
        Object earlier = overdue;
        if (earlier != null) {
            overdue = null;
            evict(unbox(earlier));
        }
        if (evicted != null) {
            evict(unbox(evicted));
        }
    }

    /** Returns what it evicted, if anything. Fields go into locals, or each ordered access would load them again. */
    private @Nullable Object append(Object item) {
        Cursor tail = this.tail;
        Cursor head = this.head;
        @Nullable Object[] slots = this.slots;
        int mask = this.mask;
        long position = tail.getPlain();
        long knownHead = tail.limitPlain();
        int index = (int) position & mask;
        long next = Laps.advance(position, 1, mask, slots.length);
        boolean clean = !boxing && SLOT.getAcquire(slots, index) == null;
        SLOT.setRelease(slots, index, clean ? item : besideReaders(item, position));
        tail.setRelease(next); // pairs with hasEventAt
        long oldest = next - mask - 1; // the head, if no slot is spare
        return oldest < knownHead ? null : evictAt(head, slots, mask, oldest);
    }

    /** Evicts nothing if the head is past {@code oldest}. */
    private @Nullable Object evictAt(Cursor head, @Nullable Object[] slots, int mask, long oldest) {
        if (!head.compareAndSet(oldest, Laps.advance(oldest, 1, mask, slots.length))) {
            tail.limitRelease(head.getVolatile());
            return null;
        }
        int index = (int) oldest & mask;
        Object evicted = slots[index];
        slots[index] = null;
        overwritten.addRelease(1);
        return evicted;
    }

    /** What to store at {@code position} if a reader is halfway, or lately was. */
    private Object besideReaders(Object item, long position) {
        // The last write may have run out of stack before it could evict.
        Object evicted = evictAt(head, slots, mask, position - mask - 1);
        if (evicted != null && reportsEvictions) {
            overdue = evicted; // onEvict may write, which it must not do in the middle of this write
        }
        long gone = taken() + overwritten(); // read before the head
        boolean halfway = gone != Laps.count(head.getVolatile(), mask, slots.length);
        if (boxing != halfway) { // readers load the fields beside it
            boxing = halfway;
        }
        return halfway ? new Box(item) : item;
    }

    private static Object unbox(Object stored) {
        return stored instanceof Box box ? box.item : stored;
    }

    @Override
    protected @Nullable Object pollItemIf(@Nullable Predicate<Object> test) {
        for (int collisions = 0; ; ) {
            long position = head.getVolatile();
            if (!hasEventAt(position)) {
                return null;
            }
            long takenBefore = taken();
            Object stored = storedAt(position);
            if (stored == null) {
                continue; // the head has moved
            }
            if (test != null && !test.test(unbox(stored))) {
                if (head.getVolatile() == position) { // or else that was not the oldest
                    return null;
                }
            } else if (head.compareAndSet(position, next(position))) {
                empty(slots, (int) position & mask, stored);
                taken.addAtomically(1);
                return unbox(stored);
            } else if (taken() != takenBefore) { // lost to a reader; behind the writer, waiting only loses more
                Backoff.afterCollision(collisions++);
            }
        }
    }

    private static void empty(@Nullable Object[] slots, int index, Object stored) {
        boolean unused = SLOT.compareAndSet(slots, index, stored, (Object) null);
    }

    private boolean hasEventAt(long position) {
        if (position < head.limitAcquire()) {
            return true;
        }
        long end = tail.getVolatile();
        if (position >= end) {
            return false;
        }
        head.limitRelease(end);
        return true;
    }

    @Override
    protected List<Object> copy(int newest, int limit) {
        List<Object> items = new ArrayList<>();
        long end = tail.getVolatile();
        end = Math.min(end, Laps.back(head.getVolatile() + mask + 1, 1, mask, slots.length)); // not a write halfway
        long position = Math.max(head.getVolatile(), Laps.back(end, newest, mask, slots.length));
        while (position < end && items.size() < limit) {
            Object stored = storedAt(position);
            long first = head.getVolatile();
            if (stored != null && first <= position) {
                items.add(unbox(stored));
            }
            position = Math.max(first, next(position));
        }
        return items;
    }

    private @Nullable Object storedAt(long position) {
        return (Object) SLOT.getAcquire(slots, (int) position & mask);
    }

    private long next(long position) {
        return Laps.advance(position, 1, mask, slots.length);
    }

    @Override
    public boolean isEmpty() {
        return head.getVolatile() >= tail.getVolatile();
    }

    /** The writer reads the closed flag. */
    @Override
    protected void seal() {}

    @Override
    protected long accepted() {
        return Laps.count(tail.getVolatile(), mask, slots.length);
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
