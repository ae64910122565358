package dev.ringbuffer.journal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.file.FileSpec;
import dev.ringbuffer.internal.file.JournalFile;
import dev.ringbuffer.internal.sync.Waiters;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A ring that keeps its events after they are handled, until it needs their room. So several groups of listeners can
 * each get every event, and anybody can {@link #read} from a position.
 *
 * <p>{@code poll} and {@code drain} read as the group {@code default}, and finish what they take. They throw
 * {@link IllegalStateException} if the journal has only other groups. {@link #size()} and {@link #snapshot()} go from
 * the oldest event that some group has yet to finish. {@link #clear()} also empties what {@code read} gives.
 *
 * <p>In a {@link Builder#directory file}, an event survives the death of the process once its write has returned, and
 * each group goes on at its oldest unfinished event. Writers then take a short lock, and readers get decoded copies.
 * {@link #close()} leaves the file to the next journal, so there is nothing more to take from this one; as a bean, it
 * keeps the file until its context ends.
 *
 * @param <E> the type of the events
 */
public interface Journal<E> extends Ring<E> {

    /** Starts a journal of 4096 events, which rejects a write when that many are unfinished. */
    static <E> Builder<E> builder(String name) {
        return new Builder<>(name);
    }

    /**
     * Gives up to {@code limit} of the kept events after an id, finished or not. Consumes nothing, holds back no
     * writer, and costs what it returns.
     *
     * @param after the id of an entry, a slice's {@code next}, or {@link #end()}; null to read from the oldest kept
     */
    Slice<E> read(@Nullable String after, int limit);

    /**
     * As {@link #read(String, int)}, but waits up to {@code timeout} for an event. Does not wait on a closed journal,
     * or if there is a gap or a reset to report.
     */
    Slice<E> read(@Nullable String after, int limit, Duration timeout) throws InterruptedException;

    /** An id after which only new events come. */
    String end();

    /**
     * The settings of a journal, checked by {@link #build()}.
     *
     * @param <E> the type of the events
     */
    final class Builder<E> {

        private final String name;
        private Mode mode = Mode.PRODUCER_CONSUMER;
        private @Nullable WhenFull whenFull;
        private int capacity = Checks.DEFAULT_CAPACITY;
        private @Nullable Path directory;
        private @Nullable Codec<E> codec;
        private long size = 64 << 20;
        private long syncNanos = TimeUnit.SECONDS.toNanos(1);

        private Builder(String name) {
            this.name = Objects.requireNonNull(name, "name");
        }

        /** The default is {@link Mode#PRODUCER_CONSUMER}. It decides only what a full journal does. */
        public Builder<E> mode(Mode mode) {
            this.mode = Objects.requireNonNull(mode, "mode");
            return this;
        }

        /** For {@link Mode#MPMC}, which rejects by default. With another mode it must agree with that mode. */
        public Builder<E> whenFull(WhenFull whenFull) {
            this.whenFull = Objects.requireNonNull(whenFull, "whenFull");
            return this;
        }

        /** The exact number of events that are kept, from 1 to 2<sup>26</sup>. The default is 4096. */
        public Builder<E> capacity(int capacity) {
            this.capacity = capacity;
            return this;
        }

        /**
         * Keeps the journal in a file in this directory, which is made if need be. The file is named after the journal.
         */
        public Builder<E> directory(Path directory, Codec<E> codec) {
            this.directory = Objects.requireNonNull(directory, "directory");
            this.codec = Objects.requireNonNull(codec, "codec");
            return this;
        }

        /** The file's room for events, from 4 KB to 1 GB; by default 64 MB. One event may take a quarter of it. */
        public Builder<E> size(long bytes) {
            this.size = bytes;
            return this;
        }

        /** How often the file is forced to its disk, which bounds what a power cut takes. The default is a second. */
        public Builder<E> syncEvery(Duration interval) {
            if (interval.isNegative() || interval.isZero()) {
                throw new IllegalArgumentException("Ring '%s': the time between syncs must be above 0".formatted(name));
            }
            this.syncNanos = Waiters.nanos(interval);
            return this;
        }

        /** Has each write wait until its event is on the disk. Writers that wait together share one sync. */
        public Builder<E> syncAlways() {
            this.syncNanos = FileSpec.ALWAYS;
            return this;
        }

        /** Leaves it to the system when events reach the disk, except as the journal is built and closed. */
        public Builder<E> syncNever() {
            this.syncNanos = FileSpec.NEVER;
            return this;
        }

        /**
         * Builds the journal, with the unfinished events of its file if it has one.
         *
         * @throws IllegalArgumentException if a setting is out of range or contradicts another
         * @throws IllegalStateException if the file cannot be used, which is then as it was
         */
        public Journal<E> build() {
            Checks.capacity(name, capacity);
            boolean overwrites = Checks.naming(name, () -> mode.overwrites(whenFull));
            if (directory == null || codec == null) {
                return new JournalRing<>(name, mode, Store.inMemory(capacity, overwrites));
            }
            Checks.range(name, "size", size, FileSpec.MIN_SIZE, FileSpec.MAX_SIZE);
            JournalFile file = JournalFile.open(
                    new FileSpec(Checks.name(name), directory, (int) size, capacity, overwrites, syncNanos));
            try {
                return new FileJournal<>(mode, file, codec);
            } catch (RuntimeException | Error e) {
                file.close();
                throw e;
            }
        }
    }
}
