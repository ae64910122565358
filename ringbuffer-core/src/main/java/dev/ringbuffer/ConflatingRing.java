package dev.ringbuffer;

import dev.ringbuffer.internal.Conflation;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Key;
import dev.ringbuffer.internal.feed.Ticket;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest event of each key, at the place of that key's first waiting one.
 *
 * <pre>
 *    oldest            unissued
 *      v                  v
 *    a:3  -  b:1  -  d:7  -  c:2          key:event, each in a cell that a map finds by its key
 * </pre>
 *
 * <p><b>Invariant.</b> A cell has an item exactly while it is in the list, which has at most {@code capacity} cells and
 * one for each key. Cells enter and leave under the lock. An emptied cell is never filled again, so a writer that finds
 * one adds another.
 *
 * <p>Loops get {@link Ticket tickets} and not events, so an event stays replaceable until a listener is ready for it.
 *
 * <p><b>Linearization.</b> A replacement takes effect at its CAS on the cell, a new key when its cell gets the item, and
 * a read when it empties the cell. A replacement that read the closed flag in time may land after {@code close}; nobody
 * can tell that from before it, since a read in between would have failed its CAS.
 *
 * <p><b>Progress.</b> A replacement is lock-free. A new key and a read take the lock, under which nothing of the
 * application's runs but its keys' {@code equals}.
 */
final class ConflatingRing<E> extends ObjectRing<E> implements Conflation {

    private record Write(Key key, Object item) {}

    private final class Cell implements Ticket {
        final Key key;
        final long position;
        final AtomicReference<@Nullable Object> item = new AtomicReference<>();

        @Nullable
        Cell older;

        @Nullable
        Cell newer;

        Cell(Key key, long position) {
            this.key = key;
            this.position = position;
        }

        @Override
        public Key key() {
            return key;
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public @Nullable Object claim() {
            synchronized (cells) {
                return remove(this, null);
            }
        }

        @Override
        public boolean isVoid() {
            return item.get() == null;
        }
    }

    private final Function<? super E, ?> keys;
    private final PaddedLong replaced = new PaddedLong();
    private final Turn turn = new Turn();
    private final AtomicBoolean keyFailureLogged = new AtomicBoolean();
    private volatile Consumer<Throwable> keyFailures = this::logOnce;

    /** Also the lock for all that follows. The volatile fields are read without it. */
    private final Map<Key, Cell> cells = new ConcurrentHashMap<>();

    private @Nullable Cell oldest;
    private @Nullable Cell newest;
    private volatile @Nullable Cell unissued;
    private volatile long added;
    private volatile long removed;
    private volatile boolean sealed;

    ConflatingRing(Spec<E> spec, Function<? super E, ?> keys) {
        super(spec, Waiters.fenced(), Waiters.fenced());
        this.keys = keys;
    }

    @Override
    protected boolean tryOffer(Object item) {
        Write write = (Write) item;
        Object old = sealed ? null : replace(write);
        if (old == null) {
            synchronized (cells) {
                old = sealed ? null : replace(write);
                if (old == null && !add(write)) {
                    return false;
                }
            }
        }
        arrivals().signal();
        if (old != null) {
            evict(old);
        }
        return true;
    }

    /** Returns the item that it replaced, or null if the key has none waiting. */
    private @Nullable Object replace(Write write) {
        Cell cell = cells.get(write.key);
        for (Object old; cell != null && (old = cell.item.get()) != null; ) {
            if (cell.item.compareAndSet(old, write.item)) {
                replaced.addAtomically(1);
                return old;
            }
        }
        return null;
    }

    private boolean add(Write write) {
        if (sealed || !hasRoom()) {
            return false;
        }
        Cell cell = new Cell(write.key, added);
        cells.put(write.key, cell); // while it is empty, in case memory runs out halfway
        cell.item.set(write.item);
        cell.older = newest;
        if (newest == null) {
            oldest = cell;
        } else {
            newest.newer = cell;
        }
        newest = cell;
        if (unissued == null) {
            unissued = cell;
        }
        added = cell.position + 1;
        notePeak(added - removed);
        return true;
    }

    @Override
    protected @Nullable Object pollItem() {
        synchronized (cells) {
            return oldest == null ? null : remove(oldest, null);
        }
    }

    @Override
    protected @Nullable Object pollItemIf(Predicate<Object> test) {
        while (true) {
            Cell first = oldest();
            Object item = first == null ? null : first.item.get();
            if (first == null || (item != null && !test.test(item))) { // outside the lock: it is not our code
                return null;
            }
            synchronized (cells) {
                if (item != null && remove(first, item) != null) {
                    return item;
                }
            }
        }
    }

    private @Nullable Cell oldest() {
        synchronized (cells) {
            return oldest;
        }
    }

    /** Returns the cell's item, or null if it has none, or another than {@code expected}, if that is given. */
    private @Nullable Object remove(Cell cell, @Nullable Object expected) {
        Object item = expected == null
                ? cell.item.getAndSet(null)
                : cell.item.compareAndSet(expected, null) ? expected : null;
        if (item == null) {
            return null;
        }
        unlink(cell);
        try {
            cells.remove(cell.key, cell);
        } catch (OutOfMemoryError e) {
            // An empty cell in the map does no harm, and the item must reach its reader.
        }
        room.signal();
        return item;
    }

    @SuppressWarnings({"ReferenceEquality", "NonAtomicVolatileUpdate"})
    private void unlink(Cell cell) {
        if (cell.older == null) {
            oldest = cell.newer;
        } else {
            cell.older.newer = cell.newer;
        }
        if (cell.newer == null) {
            newest = cell.older;
        } else {
            cell.newer.older = cell.older;
        }
        if (unissued == cell) {
            unissued = cell.newer;
        }
        cell.older = null; // a ticket may outlive its cell's neighbours
        cell.newer = null;
        removed++;
    }

    @Override
    int take(Hand hand, int limit) {
        synchronized (cells) {
            int count = 0;
            for (Cell cell; count < limit && (cell = unissued) != null; count++) {
                unissued = cell.newer;
                hand.add(cell);
            }
            return count;
        }
    }

    @Override
    protected int drainItems(Consumer<Object> sink, int limit) {
        if (mode() == Mode.MPMC) {
            return pollEach(sink, Math.min(limit, size()));
        }
        turn.lock();
        try {
            return pollEach(sink, Math.min(limit, size()));
        } finally {
            turn.unlock();
        }
    }

    @Override
    protected @Nullable String whyNoRoomWillCome() {
        return turn.isHeldByCurrentThread()
                ? "put from the sink of its own drain would wait forever"
                : super.whyNoRoomWillCome();
    }

    @Override
    protected List<Object> copy(int newest, int limit) {
        List<Object> items = new ArrayList<>();
        synchronized (cells) {
            Cell cell = newest >= size() ? oldest : newest == 0 ? null : this.newest;
            for (int back = 1; back < newest && cell != null && cell.older != null; back++) {
                cell = cell.older;
            }
            for (; cell != null && items.size() < limit; cell = cell.newer) {
                items.add(Objects.requireNonNull(cell.item.get()));
            }
        }
        return items;
    }

    @Override
    public boolean offer(E event) {
        Object write = itemUnlessUnfit(event);
        return write != null && (tryOffer(write) || countRejected());
    }

    @Override
    public boolean offer(E event, Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        Object write = itemUnlessUnfit(event);
        return write != null && offerItem(write, nanos);
    }

    @Override
    public void put(E event) throws InterruptedException {
        Object write = itemUnlessUnfit(event);
        if (write == null) {
            throw new IllegalStateException("Ring '" + name() + "' could not compute the event's key");
        }
        putItem(write);
    }

    /** An event is unfit if its key cannot be computed. */
    @Override
    protected @Nullable Object itemUnlessUnfit(E event) {
        Object item = itemOf(event);
        try {
            return new Write(new Key(keys.apply(event)), item);
        } catch (Throwable e) {
            countRejected();
            tellOf(e);
            return null;
        }
    }

    private void tellOf(Throwable keyFailure) {
        try {
            keyFailures.accept(keyFailure);
        } catch (OutOfMemoryError e) {
            // It is counted, and its writer is told so by the result.
        }
    }

    @Override
    public void onKeyFailure(Consumer<Throwable> observer) {
        keyFailures = observer;
    }

    private void logOnce(Throwable error) {
        if (!keyFailureLogged.getAndSet(true)) {
            String message = "conflateBy of ring '" + name() + "' threw. Later failures are not logged.";
            System.getLogger(Ring.class.getName()).log(System.Logger.Level.WARNING, message, error);
        }
    }

    @Override
    BooleanSupplier markDepartures() {
        long end = added;
        return () -> {
            Cell first = oldest();
            return first == null || first.position >= end;
        };
    }

    @Override
    public int size() {
        synchronized (cells) {
            return (int) (added - removed);
        }
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    protected boolean hasRoom() {
        return size() < capacity;
    }

    /** A writer that waited beside this one may have added its key. */
    @Override
    protected boolean hasRoomFor(Object item) {
        Cell cell = cells.get(((Write) item).key);
        return hasRoom() || (cell != null && !cell.isVoid());
    }

    @Override
    protected void seal() {
        synchronized (cells) {
            sealed = true;
        }
    }

    @Override
    protected long accepted() {
        return added + replaced.getVolatile();
    }

    @Override
    protected long overwritten() {
        return replaced.getVolatile();
    }

    @Override
    long taken() {
        return removed;
    }

    @Override
    public Feed feed() {
        return new TicketFeed();
    }

    private final class TicketFeed extends ObjectFeed {
        @Override
        public boolean givesTickets() {
            return true;
        }

        @Override
        public void reissueTickets() {
            synchronized (cells) {
                unissued = oldest;
            }
        }

        @Override
        public long position() {
            synchronized (cells) {
                Cell next = unissued;
                return next == null ? added : next.position;
            }
        }

        @Override
        public long end() {
            synchronized (cells) {
                return added;
            }
        }

        @Override
        public boolean isEmpty() {
            return unissued == null;
        }
    }
}
