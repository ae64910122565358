package dev.ringbuffer;

import dev.ringbuffer.internal.Backoff;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Waiters;
import java.util.function.Consumer;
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
    public @Nullable E poll() {
        for (int collisions = 0; ; collisions++) {
            long position = head.getVolatile();
            if (position >= head.cacheAcquire() && refreshBacklog(position) <= 0) {
                return null;
            }
            E event = eventAt(position);
            if (event == null && head.getVolatile() == position) {
                Backoff.awaitPeer(collisions); // its writer has claimed the slot and not yet stored
            } else if (event != null && head.compareAndSet(position, position + 1)) {
                SLOT.setRelease(slots, (int) position & mask, null); // pairs with the writers' eventAt
                room.signal();
                return event;
            } else {
                Backoff.afterCollision(collisions);
            }
        }
    }

    @Override
    public int drain(Consumer<? super E> sink, int limit) {
        Checks.drain(sink, limit);
        int count = pollEach(sink, backlog(head.getVolatile(), limit));
        trailing.afterDrain();
        return count;
    }
}
