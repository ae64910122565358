package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Unreadable;
import dev.ringbuffer.internal.file.JournalFile;
import dev.ringbuffer.internal.file.RecordLog;
import java.io.IOException;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The store of a journal in a file. It takes items whose events are bytes, and gives them decoded. The contexts that
 * events carry are kept in memory, beside it.
 */
final class FileStore extends Store {

    private static final byte[] NO_BYTES = {};
    private static final int MAX_READ_BYTES = 1 << 20;

    private final JournalFile file;
    private final RecordLog records;
    private final Codec<?> codec;
    private final boolean overwrites;
    private final UnaryOperator<Object> decoder = this::decode;

    /** One more than the capacity, so that the next write has a free place. Null unless events carry contexts. */
    private @Nullable Context @Nullable [] contexts;

    FileStore(JournalFile file, Codec<?> codec) {
        super(file.spec().capacity(), file.holes);
        this.file = file;
        this.records = file.records;
        this.codec = codec;
        this.overwrites = file.spec().overwrites();
    }

    /** Before the store is shared. From then on, every item is an envelope. */
    void keepContexts() {
        contexts = new Context[capacity + 1];
    }

    @Override
    boolean overwrites() {
        return overwrites;
    }

    @Override
    boolean isDurable() {
        return true;
    }

    @Override
    boolean append(Object item, LongSupplier unfinished) {
        try {
            return item instanceof Envelope envelope
                    ? append(envelope, unfinished)
                    : records.append((byte[]) item, unfinished);
        } catch (InternalError e) { // how the JVM reports a fault in a mapping
            file.fail("it could not be written");
            return false;
        }
    }

    private boolean append(Envelope envelope, LongSupplier unfinished) {
        @Nullable Context[] kept = Objects.requireNonNull(contexts);
        synchronized (kept) {
            kept[(int) (records.end() % kept.length)] = envelope.context(); // published by the write
            return records.append((byte[]) envelope.event(), unfinished);
        }
    }

    @Override
    void seal() {
        records.seal();
    }

    @Override
    long end() {
        return records.end();
    }

    @Override
    long oldestAt(long end) {
        return Math.min(end, records.oldest());
    }

    @Override
    double shareFrom(long position) {
        return records.shareFrom(position);
    }

    @Override
    boolean isEnoughForOneRead(long from, long to) {
        return records.bytesBetween(from, to) >= MAX_READ_BYTES;
    }

    @Override
    boolean has(long position) {
        return position < end() && position >= records.oldest() && !holes.has(position);
    }

    @Override
    @Nullable
    Object itemAt(long position) {
        Object stored = storedAt(position, true);
        return stored == null ? null : decode(stored);
    }

    /** The record's bytes, perhaps in an envelope. It is {@code exposed} if writers may be overwriting it. */
    private @Nullable Object storedAt(long position, boolean exposed) {
        if (holes.has(position)) {
            return null;
        }
        @Nullable Context[] kept = contexts;
        Context context = kept == null ? null : kept[(int) (position % kept.length)];
        byte[] bytes = records.read(position);
        if ((exposed || bytes == null) && !records.isKept(position)) {
            return null;
        } else if (bytes == null) {
            return new Unreadable(
                    NO_BYTES,
                    new DecodingException(new IOException("The event's record was damaged while the file was open")));
        }
        return kept == null ? bytes : new Envelope(bytes, context == null ? Context.NONE : context);
    }

    private Object decode(Object stored) {
        if (stored instanceof Unreadable) {
            return stored;
        }
        byte[] bytes = (byte[]) Envelope.open(stored);
        Object event;
        try {
            event = Objects.requireNonNull(codec.decode(bytes), "The codec decoded null");
        } catch (OutOfMemoryError e) {
            throw e; // which is not the event's fault
        } catch (Throwable e) {
            return new Unreadable(bytes, new DecodingException(e));
        }
        return stored instanceof Envelope envelope ? new Envelope(event, envelope.context()) : event;
    }

    @Override
    int copy(long from, int count, Hand hand) {
        hand.decodeWith(decoder);
        int copied = 0;
        try {
            for (; copied < count && (copied == 0 || !hand.isFull()); copied++) {
                Object item = storedAt(from + copied, overwrites);
                if (item == null) {
                    break;
                }
                hand.addCopy(item, Envelope.open(item) instanceof byte[] bytes ? bytes.length : 0);
            }
        } catch (VirtualMachineError e) {
            if (copied == 0) {
                throw e; // or else those in the hand must count as taken
            }
        }
        return copied;
    }

    @Override
    void forget(long position) {
        @Nullable Context[] kept = contexts;
        if (kept != null) {
            synchronized (kept) {
                if (position >= records.oldest()) {
                    kept[(int) (position % kept.length)] = null;
                }
            }
        }
    }

    @Override
    void clearUpTo(long position) {
        super.clearUpTo(position);
        records.clearUpTo(position);
    }
}
