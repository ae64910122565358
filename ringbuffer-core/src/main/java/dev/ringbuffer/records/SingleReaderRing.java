package dev.ringbuffer.records;

import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Salvage;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Trailing;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The read side of the record rings whose readers take turns. A record's room is freed after its reader returns. */
abstract class SingleReaderRing extends ByteRing implements Salvage {

    static final long NOTHING = -1;

    private static final int FEW = 512;

    private final Trailing trailing = new Trailing(FEW, this::accepted);
    private final Turn turn = new Turn();
    private final ByteBuffer view = newView();

    /** Guarded by the turn: 1 while a reader has a record in place, and otherwise 0. */
    private final PaddedLong reading = new PaddedLong();

    /** Guarded by the turn: how many records are known to be waiting, so that a read need not look at the writers. */
    private final PaddedLong known = new PaddedLong();

    SingleReaderRing(Spec spec, int arrayLength) {
        super(spec, arrayLength, Waiters.unfenced());
    }

    /** The oldest committed record, as {@link #found}, or {@link #NOTHING}. Passes over failed writes. In the turn. */
    abstract long peek();

    /** Passes the record that {@link #peek} found. In the turn. */
    abstract void release(long found);

    /** Gives writers the room of all that was passed, if they do not have it yet. Before the turn ends. */
    void free() {}

    /** For each lane, the blocks with its committed records within {@code reach}. In the turn. */
    abstract List<List<Scan.Block>> blocks(Scan.Reach reach);

    final boolean isInTurn() {
        return turn.isHeldByCurrentThread();
    }

    final <T> T inTurn(Supplier<T> action) {
        turn.lock();
        try {
            return action.get();
        } finally {
            turn.unlock();
        }
    }

    static long found(int offset, int length) {
        return (long) length << OFFSET_BITS | offset;
    }

    static int lengthOf(long found) {
        return (int) (found >>> OFFSET_BITS);
    }

    @Override
    public final int drain(Consumer<ByteBuffer> reader, int limit) {
        Checks.drain(reader, limit);
        if (isWrittenOff()) {
            return 0;
        }
        turn.lock();
        beginReading();
        try {
            int count = read(reader, limit, known.getPlain() >= limit ? known.getPlain() : waitingWhenTrailing());
            trailing.afterDrain();
            return count;
        } finally {
            endReading();
        }
    }

    @Override
    final int take(Hand hand, int limit) {
        if (!turn.tryLockBriefly()) {
            return 0;
        }
        try {
            long backlog = known.getPlain() >= limit ? known.getPlain() : waiting(gone(), accepted());
            known.setRelease(0); // as in read
            int count = 0;
            for (long found;
                    (found = peek()) != NOTHING && count < Math.min(limit, backlog) && !hand.isFull();
                    count++) {
                byte[] copy = Arrays.copyOfRange(bytes, offsetOf(found), offsetOf(found) + lengthOf(found));
                consumed.addRelease(1);
                release(found);
                hand.addCopy(copy);
            }
            known.setRelease(count == limit ? backlog - count : 0);
            return count;
        } finally {
            try {
                free();
            } finally {
                turn.unlock();
            }
        }
    }

    private long waitingWhenTrailing() {
        trailing.beforeLook();
        long gone = gone();
        long accepted = accepted();
        long backlog = waiting(gone, accepted);
        trailing.afterLook(backlog, accepted);
        return backlog;
    }

    /** A read stops at what was waiting when it looked: chasing each commit would fight writers for every cache line. */
    private int read(Consumer<ByteBuffer> reader, int limit, long backlog) {
        known.setRelease(0); // unless all goes as expected, the next read looks again
        long most = Math.min(limit, backlog);
        int count = 0;
        for (long found; (found = peek()) != NOTHING && count < most; count++) { // peek first: it frees failed writes
            consumed.addRelease(1);
            try {
                reader.accept(show(view, offsetOf(found), lengthOf(found)));
            } finally {
                release(found);
            }
        }
        known.setRelease(count == limit ? backlog - count : 0);
        return count;
    }

    /**
     * At least what was inside throughout, if {@code gone} was read before {@code accepted}: a bound, so that busy
     * writers cannot keep a bulk call going.
     */
    private long waiting(long gone, long accepted) {
        if (accepted - gone > peak()) {
            notePeak(size());
        }
        return accepted - gone;
    }

    @Override
    final int clearReadable() {
        if (!isClosed()) {
            turn.lock();
        } else if (!turn.lockUnlessHung()) {
            return 0;
        }
        beginReading();
        try {
            int count = 0;
            for (long most = waiting(gone(), accepted()), found; (found = peek()) != NOTHING && count < most; count++) {
                discarded.incrementAndGet();
                release(found);
            }
            return count;
        } finally {
            endReading();
        }
    }

    /** With the turn just taken. */
    private void beginReading() {
        if (reading.getPlain() != 0) {
            turn.unlock();
            throw new IllegalStateException(
                    "A reader of ring '" + name() + "' must not drain or clear it: its record is in place");
        }
        reading.setRelease(1);
    }

    private void endReading() {
        reading.setRelease(0);
        try {
            free();
        } finally {
            turn.unlock();
        }
    }

    @Override
    public final int scan(Direction direction, Predicate<ByteBuffer> reader) {
        Objects.requireNonNull(direction, "direction");
        Objects.requireNonNull(reader, "reader");
        return scan(Scan.Reach.READABLE, direction, reader);
    }

    @Override
    public final void scanPastOpenWrites(Predicate<ByteBuffer> reader) {
        scan(Scan.Reach.CERTAIN, Direction.OLDEST_FIRST, reader);
    }

    private int scan(Scan.Reach reach, Direction direction, Predicate<ByteBuffer> reader) {
        return isWrittenOff() ? 0 : Scan.show(inTurn(() -> blocks(reach)), direction, reader);
    }

    @Override
    public final void salvage(Predicate<ByteBuffer> reader) {
        if (!isWrittenOff() && turn.lockUnlessHung()) {
            try {
                Scan.show(blocks(Scan.Reach.PLAUSIBLE), Direction.OLDEST_FIRST, reader);
            } finally {
                turn.unlock();
            }
        }
    }

    @Override
    public final boolean isEmpty() {
        if (isWrittenOff() || !turn.tryLock()) {
            return size() == 0;
        }
        try {
            boolean empty = reading.getPlain() != 0 ? size() == 0 : peek() == NOTHING;
            free();
            return empty;
        } finally {
            turn.unlock();
        }
    }
}
