package dev.ringbuffer.journal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.internal.Loan;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Unreadable;
import dev.ringbuffer.internal.file.JournalFile;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A journal whose {@link Store} is a file. A write encodes its event, appends it under the writers' lock, and may wait
 * for a sync. Each group's finished position follows in the file, and that is where it goes on after a restart.
 */
final class FileJournal<E> extends JournalRing<E> implements Stored {

    private final JournalFile file;
    private final FileStore store;
    private final Codec<E> codec;
    private final StoredGroups groups;
    private final Loans loans;
    private final AtomicBoolean toldOfUnfit = new AtomicBoolean();
    private final AtomicBoolean toldOfUnreadable = new AtomicBoolean();
    private volatile boolean kept;
    private volatile boolean released;
    private volatile BiConsumer<String, Throwable> unfitEvents = this::logUnfit;

    FileJournal(Mode mode, JournalFile file, Codec<E> codec) {
        this(mode, file, new FileStore(file, codec), codec);
    }

    private FileJournal(Mode mode, JournalFile file, FileStore store, Codec<E> codec) {
        super(file.spec().ring(), mode, store, new Ids(file.lives), file.unfinished);
        this.file = file;
        this.store = store;
        this.codec = codec;
        this.loans = new Loans(store);
        this.groups = new StoredGroups(file, readers);
        file.onFailure(room::wakeAll);
    }

    @Override
    public boolean offer(E event) {
        Object item = encodeItem(event);
        return (item != null && tryOffer(item) && file.awaitSync()) || countRejected();
    }

    @Override
    public boolean offer(E event, Duration timeout) throws InterruptedException {
        long nanos = Waiters.nanos(timeout);
        Object item = itemUnlessUnfit(event);
        return item != null && offerItem(item, nanos) && (file.awaitSync() || countRejected());
    }

    @Override
    public void put(E event) throws InterruptedException {
        Object item = encodeItem(event);
        if (item != null && failure() == null) {
            putItem(item);
            if (file.awaitSync()) {
                return;
            }
        }
        countRejected();
        if (item == null) {
            throw new IllegalArgumentException(
                    "Ring '%s' cannot store this event: it cannot be encoded, or is too large".formatted(name()));
        }
        throw new IllegalStateException("Ring '%s' cannot write to its file: %s".formatted(name(), failure()));
    }

    @Override
    public boolean defers(Duration timeout) {
        return file.syncsEachWrite() || super.defers(timeout);
    }

    @Override
    protected @Nullable Object itemUnlessUnfit(E event) {
        Object item = encodeItem(event);
        if (item != null && failure() == null) {
            return item;
        }
        countRejected();
        return null;
    }

    @Override
    protected @Nullable Step confirmation() {
        if (!file.syncsEachWrite()) {
            return null;
        }
        BooleanSupplier sync = file.syncOfRecordsSoFar();
        return () -> {
            if (!sync.getAsBoolean()) {
                countRejected();
            }
            return null;
        };
    }

    /** Null, which is reported, if the event cannot be stored. */
    private @Nullable Object encodeItem(E event) {
        Objects.requireNonNull(event, "event");
        byte[] bytes;
        try {
            bytes = Objects.requireNonNull(codec.encode(event), "The codec encoded null");
        } catch (Exception | StackOverflowError | LinkageError e) {
            unfitEvents.accept(
                    "A %s could not be encoded.".formatted(event.getClass().getName()), e);
            return null;
        }
        if (bytes.length > file.records.maxLength()) {
            String why = "A %s took %s bytes, and the most is %s, a quarter of journal.size."
                    .formatted(event.getClass().getTypeName(), bytes.length, file.records.maxLength());
            unfitEvents.accept(why, new IllegalArgumentException(why));
            return null;
        }
        return carriesContext() ? new Envelope(bytes, writersContext()) : bytes;
    }

    /** Without the error's message, which often quotes the event. */
    private void logUnfit(String why, Throwable error) {
        if (!toldOfUnfit.getAndSet(true)) {
            file.log(
                    System.Logger.Level.WARNING,
                    "a write was rejected with a %s, and later ones are only counted. %s"
                            .formatted(error.getClass().getName(), why));
        }
    }

    @Override
    void discardedUnreadable(Throwable error) {
        if (!toldOfUnreadable.getAndSet(true)) {
            file.log(
                    System.Logger.Level.WARNING,
                    "a poll discarded an event whose decoding threw a %s. Later ones are only counted"
                            .formatted(Objects.requireNonNullElse(error.getCause(), error)
                                    .getClass()
                                    .getName()));
        }
    }

    @Override
    public void carry(Supplier<Context> contexts) {
        super.carry(contexts);
        store.keepContexts();
    }

    @Override
    protected boolean hasRoomFor(Object item) {
        return file.records.hasRoomFor(((byte[]) Envelope.open(item)).length, readers);
    }

    @Override
    protected @Nullable String whyNoRoomWillCome() {
        return failure() != null ? "its file has failed" : super.whyNoRoomWillCome();
    }

    /** The waiting event may take a quarter of the file, and some bytes more. */
    @Override
    boolean isInTheWay(long finished) {
        return super.isInTheWay(finished) || (finished <= readers.getAsLong() && store.shareFrom(finished) > 0.7);
    }

    @Override
    int sizeWhenFull() {
        return size();
    }

    @Override
    Reader polled() {
        return groups.resume(super.polled());
    }

    /** It decodes first, so that a lack of memory leaves the event in the file. */
    @Override
    protected @Nullable Object pollItem() {
        return pollItemIf(any -> true);
    }

    @Override
    public @Nullable Loan lendIf(Predicate<Object> test) {
        return released ? null : loans.lendIf(polled(), test);
    }

    @Override
    public List<Loan> lendReturned() {
        return released ? List.of() : loans.lendReturned();
    }

    @Override
    public boolean discardOldest() {
        return !released && (loans.discardReturned(readers) || super.discardOldest());
    }

    /** Once it is released, the events are the next journal's. */
    @Override
    public synchronized int clear() {
        if (released) {
            return 0;
        }
        int returned = 0;
        while (loans.discardReturned(readers)) {
            returned++;
        }
        file.bookmarks.forgetAbsent();
        return returned + super.clear();
    }

    @Override
    public void close() {
        if (kept) {
            super.close();
        } else {
            release();
        }
    }

    @Override
    public void keepUntilReleased() {
        kept = true;
    }

    @Override
    public synchronized void release() {
        released = true;
        seal();
        if (!file.isGone()) {
            groups.saveGaps();
        }
        boolean unused = readers.locked(() -> {
            Stream.of(readers.now()).forEach(reader -> reader.dropped = true);
            return true;
        });
        file.close();
        super.close();
    }

    @Override
    public Journal<E> another(String name) {
        throw new IllegalArgumentException(
                "Ring '%s' cannot be a model, since it is in a file: nobody would open that of '%s' after a crash"
                        .formatted(name(), name));
    }

    @Override
    public Source join(String group, List<String> after) {
        Reader reader = readers.locked(() -> groups.resume(readers.join(group, after)));
        return () -> reader;
    }

    @Override
    public void dropDefault() {
        super.dropDefault();
        if (!hasDefault()) {
            file.bookmarks.remove(DEFAULT);
        }
    }

    @Override
    public void settle() {
        groups.settle();
    }

    @Override
    public List<?> newest(int limit, long maxBytes) {
        long end = store.end();
        int count = Math.min(limit, capacity);
        while (count > 1 && store.shareFrom(end - count) * room() > maxBytes) {
            count -= count / 8 + 1;
        }
        return newest(count);
    }

    @Override
    public void showAll(Consumer<Object> viewer) {
        long end = store.end();
        for (long at = readers.getAsLong(); (at = Math.max(at, store.oldest())) < end; at++) {
            Object item = store.itemAt(at);
            if (item != null) {
                viewer.accept(item instanceof Unreadable stored ? stored.bytes() : Envelope.open(item));
            }
        }
    }

    @Override
    public long room() {
        return file.spec().size();
    }

    @Override
    public long recovered() {
        return groups.recovered();
    }

    @Override
    public long damaged() {
        return readers.damaged();
    }

    @Override
    public @Nullable String failure() {
        return file.failure();
    }

    @Override
    public boolean isGone() {
        return file.isGone();
    }

    @Override
    public long unfinishedBytes() {
        return Math.round(store.shareFrom(readers.getAsLong()) * room());
    }

    @Override
    public boolean hasRoomForAny() {
        return file.records.hasRoomFor(file.records.maxLength(), readers);
    }

    @Override
    @SuppressWarnings("unchecked")
    public boolean hasRoomForEvent(Object event) {
        Object item = encodeItem((E) event);
        return item != null && hasRoomFor(item);
    }

    @Override
    public void sync() {
        file.syncUnlessNever();
    }

    @Override
    public void onUnfitEvent(BiConsumer<String, Throwable> observer) {
        unfitEvents = observer;
    }

    @Override
    @SuppressWarnings("unchecked")
    public byte[] encode(Object event) {
        return codec.encode((E) event);
    }

    @Override
    public Object decode(byte[] bytes) {
        return codec.decode(bytes);
    }
}
