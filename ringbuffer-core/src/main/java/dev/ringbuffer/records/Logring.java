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
 *   order   | 2 | 0 | 3 |                     free   top -&gt; 4 -&gt; none
 *   store   0: |len|bytes...|  1: (a writer's)  2: |len|bytes...|  3: |len|bytes...|  4: |next free|
 * </pre>
 *
 * <p><b>Invariant.</b> Each entry is in one place: on the free stack, with one writer, in the order, or with one reader.
 * The paper's writers search the store for an entry that is safe to reuse; here they pop a free one or, to overwrite,
 * take the oldest out of the order just as a reader would. So a reader never has its entry reclaimed under it.
 *
 * <p><b>Linearization.</b> A write takes effect when its filled entry joins the order, so an open write hides nothing,
 * and a nested write comes out before the one around it. The eviction that it causes is a step of its own, when it
 * reserves, so the oldest record is gone even if the write then fails. A read takes effect when its entry leaves the
 * order.
 *
 * <p><b>Progress.</b> Lock-free for writers and readers, with one exception: if there are nearly as many readers as
 * entries, an overwriting writer waits for one of them to finish a copy. Only half as many readers as there are entries
 * read in place; further ones get copies, so slow readers can never hold the whole store. Up to four readers at a
 * time free their entries in {@linkplain ReadEntries chains}, each of at most a 64th of the store.
 */
final class Logring extends ByteRing {

    /** An entry starts with its length or, while it is free, the next free entry. */
    private static final int HEADER = 4;

    private static final int MIN_ENTRIES = 4;
    private static final int SPARE_VIEWS = 8;
    private static final int LONGEST_CHAIN = 256;
    private static final int FEW = 512;

    private final IndexRing order;
    private final FreeEntries free;
    private final ReadEntries read;
    private final Trailing trailing;
    private final PaddedLong overwritten = new PaddedLong();
    private final AtomicLong failedWrites = new AtomicLong();
    private final AtomicInteger readers = new AtomicInteger();
    private final AtomicReferenceArray<@Nullable ByteBuffer> views = new AtomicReferenceArray<>(SPARE_VIEWS);
    private final int entries;
    private final int stride;
    private final int longestChain;

    Logring(Spec spec) {
        this(spec, Math.max(1, Math.min(LONGEST_CHAIN, spec.memory() / cost(spec.maxLength()) / 64)));
    }

    Logring(Spec spec, int longestChain) {
        super(spec, spec.memory() / cost(spec.maxLength()) * stride(spec.maxLength()), Waiters.fenced());
        this.stride = stride(maxLength);
        this.entries = bytes.length / stride;
        this.order = new IndexRing(entries);
        this.free = new FreeEntries(bytes, stride);
        this.read = new ReadEntries(free);
        this.longestChain = longestChain;
        this.trailing = new Trailing(Math.min(FEW, entries / 4), this::ordered);
    }

    static long minimumMemory(int maxLength) {
        return (long) MIN_ENTRIES * cost(maxLength);
    }

    private static int stride(int maxLength) {
        return (HEADER + maxLength + HEADER - 1) & -HEADER;
    }

    /** An entry, and its cell in the order. */
    private static int cost(int maxLength) {
        return stride(maxLength) + Long.BYTES;
    }

    @Override
    long reserve(int length) {
        for (int round = 0; ; round++) {
            long top = free.top();
            boolean anyFree = !FreeEntries.isEmpty(top);
            if (!anyFree && read.freeOwn()) {
                continue;
            }
            int entry = anyFree ? free.pop(top) : overwrites() ? takeOldest(top) : IndexRing.NONE;
            if (entry != IndexRing.NONE) {
                return (long) entry << OFFSET_BITS | (entry * stride + HEADER);
            } else if (anyFree || (overwrites() && !isEmpty())) {
                Backoff.afterCollision(round);
            } else if (!overwrites() || (mostWithReaders() < entries && free.top() == top && isEmpty())) {
                return NO_ROOM; // when overwriting: nothing is free or in order, and readers cannot have it all
            } else {
                Backoff.awaitPeer(round);
            }
        }
    }

    private int mostWithReaders() {
        return readers.get() + ReadEntries.SEATS * (longestChain - 1);
    }

    /** Takes an entry that was the oldest at a moment when none was free. */
    private int takeOldest(long emptyTop) {
        long head = order.head();
        int entry = order.peek(head);
        if (entry == IndexRing.NONE || free.top() != emptyTop || !order.take(head)) {
            return IndexRing.NONE;
        }
        overwritten.addAtomically(1);
        return entry;
    }

    @Override
    boolean commit(long ticket, int length, boolean keep) {
        int entry = (int) (ticket >>> OFFSET_BITS);
        if (keep) {
            Bytes.putInt(bytes, entry * stride, length);
            order.add(entry); // its CAS publishes the bytes
        } else {
            failedWrites.incrementAndGet();
            free.push(entry);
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
            for (int step = 1; count < most && step > 0; count += step) {
                step = rank > entries / 2
                        ? readCopy(reader)
                        : readInPlace(reader, view, Math.min(most - count, longestChain));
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

    /** Reads up to {@code most} records, and then frees their entries as one chain. */
    private int readInPlace(Consumer<ByteBuffer> reader, ByteBuffer view, long most) {
        int seat = read.sit();
        int count = 0;
        try {
            for (int entry; count < most && (entry = order.poll()) != IndexRing.NONE; count++) {
                consumed.addAtomically(1);
                try {
                    reader.accept(show(view, entry * stride + HEADER, Bytes.getInt(bytes, entry * stride)));
                } finally {
                    read.add(seat, entry);
                }
            }
            return count;
        } finally {
            read.leave(seat);
        }
    }

    private int readCopy(Consumer<ByteBuffer> reader) {
        byte[] copy = pollCopy();
        if (copy == null) {
            return 0;
        }
        readers.decrementAndGet(); // it holds no entry now, and no writer may wait for its callback
        try {
            reader.accept(ByteBuffer.wrap(copy).asReadOnlyBuffer());
            return 1;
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
            for (int step = 1; count < most && step > 0; count += step) {
                step = takeChain(hand, Math.min(most - count, longestChain));
            }
            return count;
        } finally {
            readers.decrementAndGet();
        }
    }

    /** Copies the oldest entry first, and then tries to win it: an entry changes only after the head has passed it. */
    private int takeChain(Hand hand, long most) {
        int seat = read.sit();
        int count = 0;
        try {
            for (int collisions = 0; count < most && !hand.isFull(); ) {
                long head = order.head();
                int entry = order.peek(head);
                if (entry == IndexRing.NONE) {
                    break;
                }
                byte[] copy = copyOf(entry);
                if (order.take(head)) {
                    consumed.addAtomically(1);
                    read.add(seat, entry);
                } else if (overwrites()) {
                    copy = pollCopy(); // a writer may evict each entry faster than we can copy it
                } else {
                    Backoff.afterCollision(collisions++);
                    continue;
                }
                if (copy != null) {
                    hand.addCopy(copy);
                    count++;
                }
            }
            return count;
        } finally {
            read.leave(seat);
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
            free.push(entry);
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
                free.push(entry);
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
