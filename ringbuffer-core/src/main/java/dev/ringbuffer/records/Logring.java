package dev.ringbuffer.records;

import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Trailing;
import dev.ringbuffer.internal.sync.Waiters;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Hatrack's Logring: entries of one size in a store, put in order by an {@link IndexRing}.
 *
 * <pre>
 *   order   | 2 | 0 | 3 |                     free   | 4 |
 *   store   0: |len|bytes...|  1: (a writer's)  2: |len|bytes...|  3: |len|bytes...|  4: (free)
 * </pre>
 *
 * <p><b>Invariant.</b> Each entry is in one place: among the {@link FreeEntries}, with one writer, in the order, or with
 * one reader. The paper's writers search the store for an entry that is safe to reuse; here they take a free one, and
 * to overwrite they first free the oldest just as a reader would. So a reader never has its entry reclaimed under it.
 *
 * <p><b>Linearization.</b> A write takes effect when its filled entry joins the order, so an open write hides nothing,
 * and a nested write comes out before the one around it. An eviction is a step of its own, when a writer reserves, so
 * the oldest record is gone even if the write then fails, or another gets the entry. A read takes effect when its entry
 * leaves the order.
 *
 * <p><b>Progress.</b> Lock-free for writers and readers, with one exception: if there are nearly as many readers as
 * entries, an overwriting writer waits for one of them to finish a copy. Only half as many readers as there are entries
 * read in place; further ones get copies, so slow readers can never hold the whole store.
 */
final class Logring extends ByteRing {

    /** An entry starts with its length or, while it is a spare, the next spare. */
    private static final int HEADER = 4;

    private static final int MIN_ENTRIES = 4;
    private static final int SPARE_VIEWS = 8;
    private static final int FEW = 512;

    private final IndexRing order;
    private final FreeEntries free;
    private final Trailing trailing;
    private final PaddedLong overwritten = new PaddedLong();
    private final AtomicLong failedWrites = new AtomicLong();
    private final AtomicInteger readers = new AtomicInteger();
    private final AtomicReferenceArray<@Nullable ByteBuffer> views = new AtomicReferenceArray<>(SPARE_VIEWS);
    private final int entries;
    private final int stride;

    Logring(Spec spec) {
        super(spec, spec.memory() / cost(spec.maxLength()) * stride(spec.maxLength()), Waiters.fenced());
        this.stride = stride(maxLength);
        this.entries = bytes.length / stride;
        IndexRing all = IndexRing.full(entries);
        this.order = all.partner();
        this.free = new FreeEntries(all, bytes, stride);
        this.trailing = new Trailing(Math.min(FEW, entries / 4), this::ordered);
    }

    static long minimumMemory(int maxLength) {
        return (long) MIN_ENTRIES * cost(maxLength);
    }

    private static int stride(int maxLength) {
        return (HEADER + maxLength + HEADER - 1) & -HEADER;
    }

    /** An entry, and its cell in the index rings. */
    private static int cost(int maxLength) {
        return stride(maxLength) + Long.BYTES;
    }

    @Override
    long reserve(int length) {
        int entry;
        for (int round = 0; (entry = free.take()) == IndexRing.NONE; ) {
            if (!(overwrites() && freeOldest()) && !mayFindRoom(round++)) {
                return NO_ROOM;
            }
        }
        return (long) entry << OFFSET_BITS | (entry * stride + HEADER);
    }

    /** For a writer that got no entry: whether to try again, after the pause that this makes. */
    private boolean mayFindRoom(int round) {
        long noneFree = free.emptyMark();
        if (noneFree == FreeEntries.NOT_EMPTY) {
            return true;
        } else if (!overwrites()) {
            return false;
        } else if (!isEmpty()) {
            Backoff.afterCollision(round);
        } else if (readers.get() < entries && free.emptyMark() == noneFree && isEmpty()) {
            return false; // nothing is free or in order, and readers cannot have it all
        } else {
            Backoff.awaitPeer(round);
        }
        return true;
    }

    /** Evicts an entry that was the oldest at a moment when none was free. Any writer may then get it. */
    private boolean freeOldest() {
        long head = order.head();
        int entry = order.peek(head);
        if (entry == IndexRing.NONE || free.emptyMark() == FreeEntries.NOT_EMPTY || !order.take(head)) {
            return false;
        }
        overwritten.addAtomically(1);
        free.add(entry);
        return true;
    }

    @Override
    boolean commit(long ticket, int length, boolean keep) {
        int entry = (int) (ticket >>> OFFSET_BITS);
        if (keep) {
            Bytes.putInt(bytes, entry * stride, length);
            order.add(entry); // its CAS publishes the bytes
        } else {
            failedWrites.incrementAndGet();
            free.giveBack(entry);
        }
        return true;
    }

    @Override
    public int drain(Consumer<ByteBuffer> reader, int limit) {
        Checks.drain(reader, limit);
        long most = Math.min(limit, waitingWhenTrailing(limit));
        if (most == 0 || isWrittenOff()) {
            return 0;
        }
        ByteBuffer view = borrowView();
        int rank = readers.incrementAndGet();
        try {
            int count = 0;
            while (count < most && (rank > entries / 2 ? readCopy(reader) : readInPlace(reader, view))) {
                count++;
            }
            trailing.afterDrain();
            return count;
        } finally {
            readers.decrementAndGet();
            returnView(view);
        }
    }

    private long waitingWhenTrailing(int limit) {
        trailing.beforeLook();
        long waiting = waiting();
        trailing.afterLook(waiting > limit ? 0 : waiting, ordered());
        return waiting;
    }

    private boolean readInPlace(Consumer<ByteBuffer> reader, ByteBuffer view) {
        int entry = order.poll();
        if (entry == IndexRing.NONE) {
            return false;
        }
        consumed.addAtomically(1);
        try {
            reader.accept(show(view, entry * stride + HEADER, Bytes.getInt(bytes, entry * stride)));
            return true;
        } finally {
            free.add(entry);
        }
    }

    private boolean readCopy(Consumer<ByteBuffer> reader) {
        byte[] copy = pollCopy();
        if (copy == null) {
            return false;
        }
        readers.decrementAndGet(); // it holds no entry now, and no writer may wait for its callback
        try {
            reader.accept(ByteBuffer.wrap(copy).asReadOnlyBuffer());
            return true;
        } finally {
            readers.incrementAndGet();
        }
    }

    @Override
    int take(Hand hand, int limit) {
        long most = Math.min(limit, waiting());
        readers.incrementAndGet();
        try {
            int count = 0;
            for (byte[] copy; count < most && !hand.isFull() && (copy = copyThenTake()) != null; count++) {
                hand.addCopy(copy);
            }
            return count;
        } finally {
            readers.decrementAndGet();
        }
    }

    /** Copies the oldest entry first, and then tries to win it: an entry changes only after the head has passed it. */
    private byte @Nullable [] copyThenTake() {
        for (int collisions = 0; ; collisions++) {
            long head = order.head();
            int entry = order.peek(head);
            if (entry == IndexRing.NONE) {
                return null;
            }
            byte[] copy = copyOf(entry);
            if (order.take(head)) {
                consumed.addAtomically(1);
                free.add(entry);
                return copy;
            } else if (overwrites()) {
                return pollCopy(); // a writer may evict each entry faster than we can copy it
            }
            Backoff.afterCollision(collisions);
        }
    }

    /** Takes the oldest record, and then copies it. Counts it as discarded if there is no memory for that. */
    private byte @Nullable [] pollCopy() {
        int entry = order.poll();
        if (entry == IndexRing.NONE) {
            return null;
        }
        byte[] copy = null;
        try {
            copy = copyOf(entry);
            return copy;
        } finally {
            if (copy == null) {
                discarded.incrementAndGet();
            } else {
                consumed.addAtomically(1);
            }
            free.add(entry);
        }
    }

    private byte[] copyOf(int entry) {
        int start = entry * stride + HEADER;
        return Arrays.copyOfRange(bytes, start, start + lengthOrRubbish(entry));
    }

    /** Within bounds even if the entry has left the order. */
    private int lengthOrRubbish(int entry) {
        return Math.max(0, Math.min(maxLength, Bytes.getInt(bytes, entry * stride)));
    }

    private ByteBuffer borrowView() {
        for (int i = 0; i < SPARE_VIEWS; i++) {
            ByteBuffer view = views.getAndSet(i, null);
            if (view != null) {
                return view;
            }
        }
        return newView();
    }

    private void returnView(ByteBuffer view) {
        for (int i = 0; i < SPARE_VIEWS; i++) {
            if (views.compareAndSet(i, null, view)) {
                return;
            }
        }
    }

    @Override
    int clearReadable() {
        readers.incrementAndGet();
        try {
            int count = 0;
            long waiting = waiting();
            for (int entry; count < waiting && (entry = order.poll()) != IndexRing.NONE; count++) {
                discarded.incrementAndGet();
                free.add(entry);
            }
            return count;
        } finally {
            readers.decrementAndGet();
        }
    }

    /** At least what was in the order throughout this call. */
    private long waiting() {
        long head = order.count(order.head());
        long waiting = Math.min(entries, ordered() - head);
        if (waiting > peak()) {
            notePeak(Math.min(entries, size()));
        }
        return waiting;
    }

    @Override
    public int scan(Direction direction, Predicate<ByteBuffer> reader) {
        boolean forward = Objects.requireNonNull(direction, "direction") == Direction.OLDEST_FIRST;
        byte[] copy = new byte[maxLength];
        ByteBuffer view = ByteBuffer.wrap(copy).asReadOnlyBuffer();
        long end = order.tail();
        int shown = 0;
        long position = forward ? order.head() : order.previous(end);
        while (position < end && position >= 0 && !isWrittenOff()) {
            int entry = order.entryAt(position);
            int length = lengthOrRubbish(entry);
            System.arraycopy(bytes, entry * stride + HEADER, copy, 0, length);
            VarHandle.acquireFence(); // an entry changes only after the head has passed it
            long head = order.head();
            if (head > position) {
                position = forward ? head : end;
                continue;
            }
            shown++;
            if (!reader.test(show(view, 0, length))) {
                break;
            }
            position = forward ? order.next(position) : order.previous(position);
        }
        return shown;
    }

    @Override
    public boolean isEmpty() {
        return order.head() >= order.tail() || isWrittenOff();
    }

    @Override
    BooleanSupplier mark() {
        long end = order.tail();
        return () -> order.head() >= end;
    }

    @Override
    protected long accepted() {
        return ordered() + failedWrites.get();
    }

    private long ordered() {
        return order.count(order.tail());
    }

    @Override
    protected long overwritten() {
        return overwritten.getVolatile();
    }

    @Override
    long usedBytes() {
        return size() * cost(maxLength);
    }
}
