package dev.ringbuffer;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RejectingRing} whose readers take turns, as the Linux circular buffer asks. The turn is a lock that writers
 * never touch, taken once a batch; inside it the head moves by plain release stores.
 *
 * <p><b>Linearization.</b> A read takes effect when it moves the head, which it does after emptying the slot and before
 * the sink runs. So a slow sink holds no slot, and a sink that throws leaves the ring whole.
 */
sealed class ProducerConsumerRing<E> extends RejectingRing<E> permits SoloRing {

    private final Turn turn = new Turn();

    ProducerConsumerRing(Spec<E> spec) {
        super(spec, Waiters.unfenced(), false);
    }

    @Override
    protected @Nullable Object pollItem() {
        if (head.getVolatile() >= head.limitAcquire() && isEmpty()) {
            return null;
        }
        turn.lock();
        return pollAndEndTurn();
    }

    @Override
    protected @Nullable Object pollWithin(long nanos) throws InterruptedException {
        return !isEmpty() && turn.tryLock(nanos) ? pollAndEndTurn() : null;
    }

    @Override
    protected @Nullable Object pollItemIf(Predicate<Object> test) {
        if (!turn.lockUnlessHung()) {
            return null;
        }
        try {
            long position = head.getPlain();
            return refreshBacklog(position) > 0 && test.test(awaitItem(position))
                    ? remove(slots, head, room, position)
                    : null;
        } finally {
            turn.unlock();
        }
    }

    @Override
    int take(Hand hand, int limit) {
        if (!turn.tryLockBriefly()) {
            return 0;
        }
        try {
            long start = head.getPlain();
            int most = (int) backlog(start, limit);
            if (most > 0 && itemAt(start) == null && !awaitStore(start, BRIEFLY_NANOS)) {
                return 0;
            }
            if (most == 1) { // as competing loops and a quiet ring have it, for which the bulk copy costs too much
                hand.add(remove(slots, head, room, start));
            }
            return most > 1 ? moveTo(hand, start, most) : most;
        } finally {
            turn.unlock();
        }
    }

    /**
     * Moves the head once for all the items, and copies them in bulk, which spares the collector's barrier for each.
     * It ends before an item that its writer has yet to store. At the end of the
     * array it moves the head, and begins again.
     */
    private int moveTo(Hand hand, long start, int most) {
        @Nullable Object[] slots = this.slots;
        int first = (int) start & mask;
        int end = first;
        for (int last = Math.min(slots.length, first + most); end < last && SLOT.getAcquire(slots, end) != null; ) {
            end++;
        }
        int count = end - first;
        hand.addAll(slots, first, count);
        Arrays.fill(slots, first, end, null);
        head.setRelease(start + count); // pairs with refreshLimit, as in remove
        room.signal();
        return end == slots.length && count < most ? count + moveTo(hand, start + count, most - count) : count;
    }

    @Override
    @Nullable
    Object pollClosed() {
        if (!turn.lockUnlessHung()) {
            return null;
        }
        try {
            return super.pollClosed();
        } finally {
            turn.unlock();
        }
    }

    private @Nullable Object pollAndEndTurn() {
        try {
            long position = head.getPlain();
            return position < head.limitPlain() || refreshBacklog(position) > 0
                    ? remove(slots, head, room, position)
                    : null;
        } finally {
            turn.unlock();
        }
    }

    @Override
    protected int drainItems(Consumer<Object> sink, int limit) {
        turn.lock();
        try {
            int count = drainInTurn(sink, limit);
            trailing.afterDrain();
            return count;
        } finally {
            turn.unlock();
        }
    }

    /** Fields go into locals first: after each ordered access, the compiler would have to load them again. */
    private int drainInTurn(Consumer<Object> sink, int limit) {
        @Nullable Object[] slots = this.slots;
        Cursor head = this.head;
        Waiters room = this.room;
        long start = head.getPlain();
        int most = (int) backlogWhenTrailing(start, limit);
        for (int count = 0; count < most; count++) {
            if (head.getPlain() != start + count) { // the sink has itself taken events
                return count + pollEach(sink, most - count);
            }
            sink.accept(remove(slots, head, room, start + count));
        }
        return most;
    }

    private Object remove(@Nullable Object[] slots, Cursor head, Waiters room, long position) {
        int index = (int) position & (slots.length - 1);
        Object item = (Object) SLOT.getAcquire(slots, index);
        if (item == null) {
            item = awaitItem(position);
        }
        slots[index] = null;
        head.setRelease(position + 1); // pairs with refreshLimit: the slot is empty before a writer may claim it
        room.signal();
        return item;
    }

    /** Its writer has claimed the slot and not yet stored. */
    private Object awaitItem(long position) {
        for (int round = 0; ; round++) {
            Backoff.awaitPeer(round);
            Object item = itemAt(position);
            if (item != null) {
                return item;
            }
        }
    }

    @Override
    protected @Nullable String whyNoRoomWillCome() {
        return turn.isHeldByCurrentThread()
                ? "put from the sink of its own drain would wait forever"
                : super.whyNoRoomWillCome();
    }
}
