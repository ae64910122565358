package dev.ringbuffer;

import dev.ringbuffer.internal.Backoff;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Cursor;
import dev.ringbuffer.internal.Turn;
import dev.ringbuffer.internal.Waiters;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RejectingRing} whose readers take turns, as the Linux circular buffer asks. The turn is a lock that writers
 * never touch, taken once a batch; inside it the head moves by plain release stores.
 *
 * <p><b>Linearization.</b> A read takes effect when it moves the head, which it does after emptying the slot and before
 * the sink runs. So a slow sink holds no slot, and a sink that throws leaves the ring whole.
 */
final class ProducerConsumerRing<E> extends RejectingRing<E> {

    private final Turn turn = new Turn();

    ProducerConsumerRing(Spec<E> spec) {
        super(spec, Waiters.unfenced(), false);
    }

    @Override
    public @Nullable E poll() {
        if (head.getVolatile() >= head.cacheAcquire() && isEmpty()) {
            return null;
        }
        turn.lock();
        return pollAndEndTurn();
    }

    @Override
    @Nullable
    E pollWithin(long nanos) throws InterruptedException {
        return !isEmpty() && turn.tryLock(nanos) ? pollAndEndTurn() : null;
    }

    @Override
    public int take(List<Object> into, int limit) {
        return turn.ifFreeSoon(() -> super.take(into, limit));
    }

    private @Nullable E pollAndEndTurn() {
        try {
            long position = head.getPlain();
            return position < head.cachePlain() || refreshBacklog(position) > 0
                    ? remove(slots, head, room, position)
                    : null;
        } finally {
            turn.unlock();
        }
    }

    @Override
    public int drain(Consumer<? super E> sink, int limit) {
        Checks.drain(sink, limit);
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
    private int drainInTurn(Consumer<? super E> sink, int limit) {
        @Nullable Object[] slots = this.slots;
        Cursor head = this.head;
        Waiters room = this.room;
        long start = head.getPlain();
        int most = (int) backlog(start, limit);
        for (int count = 0; count < most; count++) {
            if (head.getPlain() != start + count) { // the sink has itself taken events
                return count + pollEach(sink, most - count);
            }
            sink.accept(remove(slots, head, room, start + count));
        }
        return most;
    }

    @SuppressWarnings("unchecked")
    private E remove(@Nullable Object[] slots, Cursor head, Waiters room, long position) {
        int index = (int) position & (slots.length - 1);
        E event = (E) SLOT.getAcquire(slots, index);
        if (event == null) {
            event = awaitEvent(position);
        }
        slots[index] = null;
        head.setRelease(position + 1); // pairs with refreshLimit: the slot is empty before a writer may claim it
        room.signal();
        return event;
    }

    /** Its writer has claimed the slot and not yet stored. */
    private E awaitEvent(long position) {
        for (int round = 0; ; round++) {
            Backoff.awaitPeer(round);
            E event = eventAt(position);
            if (event != null) {
                return event;
            }
        }
    }

    @Override
    @Nullable
    String objectionToWaiting() {
        return turn.isHeldByCurrentThread()
                ? "put from the sink of its own drain would wait forever"
                : super.objectionToWaiting();
    }
}
