package dev.ringbuffer;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.Laps;
import dev.ringbuffer.internal.sync.Trailing;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The write side of the rings that reject when full: the Linux circular buffer (Howells and McKenney), with a CAS on
 * the tail so that many threads can write.
 *
 * <pre>
 *          head                  tail       head + capacity
 *           v                     v           v
 *   | . | . | e | e | - | e | e | . | . | . | x | x |      e event   - claimed, not yet stored
 * </pre>
 *
 * <p><b>Invariant.</b> {@code head <= tail <= head + capacity}. The array is rounded up to a power of two for the mask,
 * but only {@code capacity} slots are in use at once. A position is claimed only after its slot was seen empty, so a
 * non-null slot at a position in {@code [head, tail)} holds that position's event.
 *
 * <p><b>Linearization.</b> A write takes effect when it moves the tail, and is refused when it reads a head that is
 * {@code capacity} behind a tail that it read before. Closing sets a high bit in the tail, which fails every later CAS.
 *
 * <p><b>Progress.</b> No write takes a lock. A reader that reaches a claimed slot waits for that writer's one store,
 * which not even a full stack or heap prevents. A drain loop waits only briefly, and comes back. A single producer
 * stores the event first and the tail second, with no atomic instruction, and holds up nobody.
 */
abstract class RejectingRing<E> extends ObjectRing<E> {

    private static final long CLOSED = 1L << 62;
    private static final int FEW = 1024;

    /** How long a drain loop waits for a claimed slot, before it looks at its control state again. */
    static final long BRIEFLY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** How long the clearing of a closed ring waits for one. */
    private static final long HOLE_NANOS = TimeUnit.SECONDS.toNanos(1);

    final Cursor tail = new Cursor();
    final Cursor head = new Cursor();

    final @Nullable Object[] slots;
    final int mask;

    /** Whether readers move the head before they empty the slot, so that writers must check the slot too. */
    private final boolean lateClearing;

    final Trailing trailing = new Trailing(Math.min(FEW, capacity / 4), this::accepted);

    RejectingRing(Spec<E> spec, Waiters room, boolean lateClearing) {
        super(spec, spec.singleProducer() ? Waiters.unfenced() : Waiters.fenced(), room);
        this.slots = new Object[Laps.powerOfTwoAtLeast(spec.capacity())];
        this.mask = slots.length - 1;
        this.lateClearing = lateClearing;
    }

    @Override
    protected boolean tryOffer(Object item) {
        Cursor tail = this.tail;
        @Nullable Object[] slots = this.slots;
        Waiters arrivals = arrivals();
        for (int collisions = 0; ; collisions++) {
            long position = tail.getVolatile();
            if (position >= tail.limitAcquire() && !refreshLimit(position)) {
                return false;
            }
            if (lateClearing && itemAt(position) != null && tail.getVolatile() == position) {
                Backoff.awaitPeer(collisions); // the last lap's reader has moved the head but not yet emptied the slot
            } else if (tail.compareAndSet(position, position + 1)) {
                int index = (int) position & (slots.length - 1);
                try {
                    SLOT.setRelease(slots, index, item); // pairs with itemAt
                } catch (VirtualMachineError e) {
                    slots[index] = item; // needs neither stack nor heap; the CAS has ordered the event's making
                }
                arrivals.signal();
                return true;
            } else {
                Backoff.afterCollision(collisions);
            }
        }
    }

    /** For a single producer, whose slot at {@code position} is empty. */
    final void appendAlone(long position, Object item) {
        // Fields go into locals first: after each ordered access, the compiler would have to load them again.
        Cursor tail = this.tail;
        @Nullable Object[] slots = this.slots;
        Waiters arrivals = arrivals();
        SLOT.setRelease(slots, (int) position & (slots.length - 1), item); // in this form it needs no bounds check
        tail.setRelease(position + 1); // pairs with accepted
        arrivals.signal();
    }

    /** Whether {@code position} has room. A closed tail is beyond every limit. */
    final boolean refreshLimit(long position) {
        long limit = head.getVolatile() + capacity;
        if (position >= limit) {
            if (position < CLOSED) {
                notePeak(capacity);
            }
            return false;
        }
        tail.limitRelease(limit); // hands what this writer saw of the readers' clearing to the other writers
        return true;
    }

    /** How many events a reader at {@code position} may take. */
    final long backlog(long position, int limit) {
        return head.limitAcquire() - position >= limit ? limit : Math.min(limit, refreshBacklog(position));
    }

    /** As {@link #backlog}, for a drain: it may first let busy writers get ahead. */
    final long backlogWhenTrailing(long position, int limit) {
        if (head.limitAcquire() - position >= limit) {
            return limit;
        }
        trailing.beforeLook();
        long backlog = refreshBacklog(position);
        trailing.afterLook(backlog, position + backlog);
        return Math.min(limit, backlog);
    }

    /** Reads the tail on behalf of a reader at {@code position}, and returns how many events are ahead of it. */
    final long refreshBacklog(long position) {
        long end = accepted();
        if (end > position) {
            head.limitRelease(end);
            if (end - position > peak()) {
                notePeak(end - head.getVolatile()); // position may be stale among many readers
            }
        }
        return end - position;
    }

    /** Returns false if the slot at the head is still claimed and not stored after {@code nanos}. */
    final boolean awaitStore(long position, long nanos) {
        long start = System.nanoTime();
        for (int round = 0; itemAt(position) == null && head.getVolatile() == position; round++) {
            if (Waiters.remaining(start, nanos) <= 0) {
                return false;
            }
            Backoff.awaitSleeper(round);
        }
        return true;
    }

    /** Should a hole's writer store after all, its event stays behind the head, where no reader looks. */
    @Override
    @Nullable
    Object pollClosed() {
        long position = head.getVolatile();
        boolean hole = position < accepted() && itemAt(position) == null && !awaitStore(position, HOLE_NANOS);
        return hole && head.compareAndSet(position, position + 1) ? HOLE : pollItem();
    }

    final @Nullable Object itemAt(long position) {
        return (Object) SLOT.getAcquire(slots, (int) position & mask);
    }

    @Override
    protected final List<Object> copy(int newest, int limit) {
        List<Object> items = new ArrayList<>();
        long end = accepted();
        for (long position = Math.max(head.getVolatile(), end - newest);
                position < end && items.size() < limit;
                position++) {
            Object item = itemAt(position);
            long first = head.getVolatile();
            if (first > position) {
                position = first - 1; // readers overtook us, and the slot may hold a later lap's event
            } else if (item != null) {
                items.add(item);
            } else if (limit == 1) {
                break; // a peek must not look past an event that is halfway in
            }
        }
        return items;
    }

    @Override
    public final boolean isEmpty() {
        return head.getVolatile() >= accepted();
    }

    @Override
    protected final boolean hasRoom() {
        return accepted() < head.getVolatile() + capacity;
    }

    @Override
    protected final void seal() {
        if (!singleProducer) { // a single producer would overwrite the bit; it reads the closed flag instead
            tail.getAndOr(CLOSED);
        }
    }

    @Override
    protected final long accepted() {
        return tail.getVolatile() & ~CLOSED;
    }

    @Override
    final long taken() {
        return head.getVolatile();
    }
}
