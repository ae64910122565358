package dev.ringbuffer.internal;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The writing, polling and waiting of a {@code Ring}, for plain rings and journals alike. Subclasses see only items;
 * this class turns events into items and back.
 *
 * @param <E> the type of the events
 */
public abstract class EventRing<E> extends AbstractRing implements Snapshots, Oldest, Model, Deferring {

    protected final int capacity;

    /** Writers that wait for room. */
    public final Waiters room;

    private final DeferredWrites deferred = new DeferredWrites();

    protected EventRing(String name, String modeLabel, int capacity, Waiters arrivals, Waiters room) {
        super(name, modeLabel, arrivals);
        this.capacity = capacity;
        this.room = room;
    }

    public abstract int size();

    public abstract int clear();

    /** Why the calling thread would wait for room forever, or null if it would not. */
    protected abstract @Nullable String whyNoRoomWillCome();

    /** Signalled when {@link #isEmpty()} may have become false. */
    protected Waiters arrivalsForPolls() {
        return arrivals();
    }

    /** Adds the item unless the ring is full or closed. Counts no rejection: the caller may try again. */
    protected abstract boolean tryOffer(Object item);

    protected abstract @Nullable Object pollItem();

    /** As {@link Oldest#pollIf}. */
    protected abstract @Nullable Object pollItemIf(Predicate<Object> test);

    protected abstract int drainItems(Consumer<Object> sink, int limit);

    /** Whether a write would find room. Reads what readers publish before they signal {@link #room}. */
    protected abstract boolean hasRoom();

    protected boolean hasRoomFor(Object item) {
        return hasRoom();
    }

    /** Makes every later write fail. */
    protected abstract void seal();

    /** At most {@code limit} items, from the first of the {@code newest} on, without consuming them. */
    protected abstract List<Object> copy(int newest, int limit);

    protected final Object itemOf(E event) {
        Objects.requireNonNull(event, "event");
        return carriesContext() ? new Envelope(event, writersContext()) : event;
    }

    /** As {@link #itemOf}, on a ring that may find the event unfit. Then it is null, and counted as rejected. */
    protected @Nullable Object itemUnlessUnfit(E event) {
        return itemOf(event);
    }

    /** What the writer of the latest item must still wait for, if anything. */
    protected @Nullable Step confirmation() {
        return null;
    }

    /** Asks the ring and not the item, whose memory a reader may never need to touch. */
    @SuppressWarnings("unchecked")
    protected final E eventOf(Object item) {
        return (E) (carriesContext() ? Envelope.open(item) : item);
    }

    public boolean offer(E event) {
        return tryOffer(itemOf(event)) || countRejected();
    }

    public boolean offer(E event, Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        return offerItem(itemOf(event), nanos);
    }

    protected final boolean offerItem(Object item, long nanos) throws InterruptedException {
        return tryOffer(item) || offerWhenRoom(item, nanos);
    }

    @Override
    public boolean defers(Duration timeout) {
        return !timeout.isZero() && !overwrites();
    }

    @Override
    @SuppressWarnings("unchecked")
    public final @Nullable Step beginOffer(Object event, Duration timeout) {
        Object item = itemUnlessUnfit((E) event);
        if (item == null) {
            return null;
        }
        long nanos = Waiters.nanos(timeout);
        if ((nanos == 0 || deferred.isEmpty()) && tryOffer(item)) {
            return confirmation();
        }
        if (nanos != 0) {
            Step wait = waitForRoom(item, nanos); // first, since memory may run out
            if (deferred.add()) {
                return wait;
            }
        }
        countRejected();
        return null;
    }

    private Step waitForRoom(Object item, long nanos) {
        long start = System.nanoTime();
        return new Step() {
            @Override
            public @Nullable Step take() {
                return finishOffer(item, Math.max(0, Waiters.remaining(start, nanos)));
            }

            @Override
            public boolean withdraw() {
                return deferred.withdraw();
            }
        };
    }

    private @Nullable Step finishOffer(Object item, long nanos) {
        if (!deferred.beginTurn()) {
            return null;
        }
        try {
            return offerItem(item, nanos) ? confirmation() : null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } finally {
            deferred.endTurn();
        }
    }

    public void put(E event) throws InterruptedException {
        putItem(itemOf(event));
    }

    protected final void putItem(Object item) throws InterruptedException {
        if (!tryOffer(item) && !offerWhenRoom(item, Waiters.FOREVER)) {
            String reason = isClosed() ? "is closed" : "is full, and " + whyNoRoomWillCome();
            throw new IllegalStateException("Ring '" + name() + "' " + reason);
        }
    }

    private boolean offerWhenRoom(Object item, long nanos) throws InterruptedException {
        countWait();
        BooleanSupplier hopeless = () -> isClosed() || (nanos == Waiters.FOREVER && whyNoRoomWillCome() != null);
        long start = System.nanoTime();
        try {
            while (!hopeless.getAsBoolean()
                    && room.await(() -> hasRoomFor(item) || hopeless.getAsBoolean(), start, nanos)) {
                if (tryOffer(item)) {
                    return true;
                }
            }
        } catch (InterruptedException e) {
            countRejected();
            throw e;
        }
        return countRejected();
    }

    public final @Nullable E poll() {
        Object item = pollItem();
        return item == null ? null : eventOf(item);
    }

    public final @Nullable E poll(Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        Object item = pollWithin(0);
        if (item == null) {
            item = pollOnArrival(nanos);
        }
        return item == null ? null : eventOf(item);
    }

    private @Nullable Object pollOnArrival(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        while (arrivalsForPolls().await(() -> !isEmpty() || isClosed(), start, nanos)) {
            boolean wasClosed = isClosed(); // read first, so that the poll sees all that came before the close
            Object item = pollWithin(Waiters.remaining(start, nanos));
            if (item != null || wasClosed) {
                return item;
            }
        }
        return null;
    }

    @Override
    public final @Nullable Object pollIf(Predicate<Object> test) {
        Object item = pollItemIf(oldest -> test.test(eventOf(oldest)));
        return item == null ? null : eventOf(item);
    }

    /** Like {@link #pollItem()}, but waits no longer than {@code nanos} for its turn among readers. */
    protected @Nullable Object pollWithin(long nanos) throws InterruptedException {
        return pollItem();
    }

    @SuppressWarnings("unchecked")
    public final int drain(Consumer<? super E> sink, int limit) {
        Checks.drain(sink, limit);
        return drainItems(carriesContext() ? item -> sink.accept(eventOf(item)) : (Consumer<Object>) sink, limit);
    }

    /** Polls until the ring is empty or {@code limit} items have gone to the sink. */
    protected final int pollEach(Consumer<Object> sink, long limit) {
        int count = 0;
        for (Object item; count < limit && (item = pollItem()) != null; count++) {
            sink.accept(item);
        }
        return count;
    }

    public final List<E> snapshot() {
        return newest(capacity);
    }

    @Override
    @SuppressWarnings("unchecked")
    public final List<E> newest(int limit) {
        List<Object> events = copy(Math.min(limit, capacity), capacity);
        events.replaceAll(this::eventOf);
        return (List<E>) events;
    }

    protected @Nullable E peek() {
        for (int round = 0; !isEmpty(); round++) {
            List<Object> first = copy(capacity, 1);
            if (!first.isEmpty()) {
                return eventOf(first.get(0));
            }
            Backoff.awaitPeer(round);
        }
        return null;
    }

    public void close() {
        seal();
        markClosed();
        room.wakeAll();
        for (int left = deferred.close(); left > 0; left--) {
            countRejected();
        }
    }

    public final int capacity() {
        return capacity;
    }

    public final BlockingQueue<E> asQueue() {
        return new RingQueue<>(this);
    }
}
