package dev.ringbuffer.internal.file;

import dev.ringbuffer.internal.sync.Daemons;
import dev.ringbuffer.internal.sync.Waiters;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A journal's file while it is open: its parts, its thread, and whether it has failed. */
public final class JournalFile {

    private static final System.Logger LOG = System.getLogger(JournalFile.class.getName());

    /** How often it looks whether the file is still there, and forces the header if writers force the records. */
    private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(1);

    public final RecordLog records;
    public final Bookmarks bookmarks;
    public final Holes holes;
    public final List<Life> lives;

    /** The least position of a group at the opening. */
    public final long unfinished;

    private final FileSpec spec;
    private final Path path;
    private final Lease lease;
    private final RandomAccessFile file;
    private final MappedByteBuffer mapping;
    private final Force force;
    private final Syncer syncer;
    private final Thread keeper;
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
    private final AtomicBoolean toldOfFailure = new AtomicBoolean();
    private volatile Runnable onFailure = () -> {};
    private volatile boolean gone;
    private volatile boolean closed;

    JournalFile(
            FileSpec spec,
            Lease lease,
            RandomAccessFile file,
            MappedByteBuffer mapping,
            Contents contents,
            Life life,
            Force force) {
        this.spec = spec;
        this.path = spec.data();
        this.lease = lease;
        this.file = file;
        this.mapping = mapping;
        this.force = force;
        this.records = new RecordLog(spec, mapping, contents, life);
        this.bookmarks = new Bookmarks(spec, mapping, contents);
        this.holes = contents.holes();
        this.lives = contents.lives().all();
        this.unfinished = contents.unfinished();
        this.syncer = new Syncer(records::tailAddress, new Forcing());
        if (spec.syncNanos() == FileSpec.ALWAYS) {
            records.syncOnceALapWith(syncer::syncAllUpTo);
        }
        this.keeper = Daemons.create("ringbuffer-sync-" + spec.ring(), this::keep);
    }

    /** Throws a {@link FileRefusal} if it cannot be used. */
    public static JournalFile open(FileSpec spec) {
        return open(spec, MappedByteBuffer::force);
    }

    public static JournalFile open(FileSpec spec, Force force) {
        JournalFile file = Opening.open(spec, warning -> log(spec, System.Logger.Level.WARNING, warning), force);
        try {
            file.keeper.start();
        } catch (Error e) {
            file.close();
            throw e;
        }
        return file;
    }

    /** Writes a line that continues the sentence about the ring and its file. */
    public void log(System.Logger.Level level, String news) {
        log(spec, level, news);
    }

    private static void log(FileSpec spec, System.Logger.Level level, String news) {
        LOG.log(
                level,
                "Ring '%s' in %s: %s".formatted(spec.ring(), spec.data(), news).replaceAll("\\p{Cntrl}", " "));
    }

    public FileSpec spec() {
        return spec;
    }

    public boolean syncsEachWrite() {
        return spec.syncNanos() == FileSpec.ALWAYS;
    }

    /** After a write: waits for a sync if writers must, and returns false if that failed. */
    public boolean awaitSync() {
        return !syncsEachWrite() || syncer.awaitRecords();
    }

    /** That wait, for later. One thread that makes many such waits in turn needs only one sync for them all. */
    public BooleanSupplier syncOfRecordsSoFar() {
        return syncer.ofRecordsSoFar();
    }

    public void syncUnlessNever() {
        if (spec.syncNanos() != FileSpec.NEVER) {
            boolean unused = syncer.awaitRecords();
        }
    }

    private final class Forcing implements Syncer.Target {

        @Override
        public boolean forceAll() {
            return force(0, mapping.capacity());
        }

        /** Only where every write waits is the header left out, which makes a sync a third quicker. */
        @Override
        public boolean forceRecords(long from, long to) {
            int offset = (int) (from % spec.size());
            boolean inOnePiece = offset + (to - from) <= spec.size();
            return (spec.syncNanos() == FileSpec.ALWAYS && inOnePiece)
                    ? force(Format.RECORDS + offset, (int) (to - from))
                    : forceAll();
        }

        private boolean force(int offset, int length) {
            try {
                force.force(mapping, offset, length);
                return true;
            } catch (UncheckedIOException e) {
                refuse("it could not be forced to the disk: "
                        + Objects.requireNonNull(e.getCause()).getMessage());
                LockSupport.unpark(keeper); // to log it: an appender may be among the writers that wait for this sync
                return false;
            }
        }
    }

    /** Every change shows in the header, so an idle journal leaves its disk alone. */
    private void keep() {
        long period = spec.syncNanos() == FileSpec.ALWAYS ? LOOK_NANOS : spec.syncNanos();
        byte[] synced = new byte[Format.PAGE];
        byte[] now = new byte[Format.PAGE];
        for (long start = System.nanoTime(); !closed && !gone; ) {
            try {
                Thread.interrupted();
                LockSupport.parkNanos(this, Math.min(LOOK_NANOS, Waiters.remaining(start, period)));
                tellOfFailure();
                if (!isGone() && !closed && Waiters.remaining(start, period) <= 0) {
                    start = System.nanoTime();
                    mapping.get(0, now);
                    if (!Arrays.equals(now, synced)) {
                        syncer.syncAll();
                        System.arraycopy(now, 0, synced, 0, now.length);
                    }
                }
            } catch (VirtualMachineError e) {
                // The next round makes up for it.
            }
        }
    }

    /** Once it is, nothing is stored into the mapping any more, since that may fault. */
    public boolean isGone() {
        if (!gone && !closed && path.toFile().length() < mapping.capacity()) {
            gone = true;
            bookmarks.close();
            records.abandon();
            fail("it has been deleted, moved or cut short");
        }
        return gone;
    }

    /** Has {@code action} run when the file fails. */
    public void onFailure(Runnable action) {
        onFailure = action;
    }

    /** Rejects every later write. {@code why} continues the sentence about the ring and its file. */
    public void fail(String why) {
        refuse(why);
        tellOfFailure();
    }

    private void refuse(String why) {
        records.refuse();
        if (failure.compareAndSet(null, why)) {
            onFailure.run();
        }
    }

    private void tellOfFailure() {
        String why = failure.get();
        if (why != null && !toldOfFailure.getAndSet(true)) {
            log(System.Logger.Level.ERROR, why + ". Writes are rejected until the application is restarted");
        }
    }

    /** Null while it works. */
    public @Nullable String failure() {
        return failure.get();
    }

    /** Forces the file, and leaves it to whoever opens it next. */
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        records.seal();
        bookmarks.close();
        LockSupport.unpark(keeper);
        try (file) {
            try {
                syncer.syncAll();
            } finally {
                lease.end();
            }
        } catch (IOException e) {
            log(System.Logger.Level.WARNING, "it could not be closed: " + e.getMessage());
        }
        tellOfFailure();
    }
}
