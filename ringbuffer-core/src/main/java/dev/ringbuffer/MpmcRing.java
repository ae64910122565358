package dev.ringbuffer;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RejectingRing} with many readers at once. A reader loads the event, wins it by a CAS on the head, and then
 * empties the slot. There is no sequence word for each slot: writers see the slot empty before they claim it, so a
 * non-null slot below the tail cannot be a leftover of the last lap.
 *
 * <p><b>Linearization.</b> A read takes effect at its CAS. The head only grows, so the CAS proves that the slot was
 * still this position's when it was loaded.
 *
 * <p><b>Progress.</b> Nobody takes a lock. A writer that comes round to a slot which its reader has yet to empty waits
 * for that one store, and a reader likewise for a writer.
 */
final class MpmcRing<E> extends RejectingRing<E> {

    MpmcRing(Spec<E> spec) {
        super(spec, Waiters.fenced(), true);
    }

    @Override
    protected boolean tryOffer(Object item) {
        assert enterWrite() : twoWriters();
        boolean accepted = singleProducer ? offerAlone(item) : super.tryOffer(item);
        assert leaveWrite();
        return accepted;
    }

    private boolean offerAlone(Object item) {
        long position = tail.getPlain();
        if ((position >= tail.limitPlain() && !refreshLimit(position)) || isClosed()) {
            return false;
        }
        for (int round = 0; itemAt(position) != null; round++) {
            Backoff.awaitPeer(round);
        }
        appendAlone(position, item);
        return true;
    }

    @Override
    protected @Nullable Object pollItem() {
        return pollItem(true, null);
    }

    @Override
    protected @Nullable Object pollItemIf(Predicate<Object> test) {
        return pollItem(false, test);
    }

    private @Nullable Object pollItem(boolean patient, @Nullable Predicate<Object> test) {
        for (int collisions = 0; ; collisions++) {
            long position = head.getVolatile();
            if (position >= head.limitAcquire() && refreshBacklog(position) <= 0) {
                return null;
            }
            Object item = itemAt(position);
            if (item == null && head.getVolatile() == position) {
                // Its writer has claimed the slot and not yet stored.
                if (patient) {
                    Backoff.awaitPeer(collisions);
                } else if (!awaitStore(position, BRIEFLY_NANOS)) {
                    return null;
                }
            } else if (item != null && test != null && !test.test(item)) {
                if (head.getVolatile() == position) { // or else that was not the oldest
                    return null;
                }
            } else if (item != null && head.compareAndSet(position, position + 1)) {
                try {
                    SLOT.setRelease(slots, (int) position & mask, null); // pairs with the writers' itemAt
                } catch (VirtualMachineError e) {
                    slots[(int) position & mask] = null; // as in a write
                }
                room.signal();
                return item;
            } else {
                Backoff.afterCollision(collisions);
            }
        }
    }

    @Override
    protected int drainItems(Consumer<Object> sink, int limit) {
        int count = pollEach(sink, backlogWhenTrailing(head.getVolatile(), limit));
        trailing.afterDrain();
        return count;
    }

    @Override
    int take(Hand hand, int limit) {
        long most = backlog(head.getVolatile(), limit);
        int count = 0;
        for (Object item; count < most && (item = pollItem(false, null)) != null; count++) {
            hand.add(item);
        }
        return count;
    }
}
