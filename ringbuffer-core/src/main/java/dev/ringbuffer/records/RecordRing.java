package dev.ringbuffer.records;

import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.internal.Checks;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Variable-length byte records in a fixed amount of memory, written and read in place. No reader sees a torn or
 * uncommitted record, and one thread's records come out in its order. In {@link #stats()}, the capacity is bytes and the
 * fill is by bytes; the rest count records.
 *
 * <p>A buffer that is handed out has exactly the record between its position and its limit, and is valid only during
 * the call. A reader's is read-only, and its position need not be 0.
 */
public interface RecordRing extends NamedRing {

    /** The order of a scan. */
    enum Direction {
        OLDEST_FIRST,
        NEWEST_FIRST
    }

    /** Starts a producer/consumer ring of 1 MB, for records of up to 1 KB. */
    static Builder builder(String name) {
        return new Builder(name);
    }

    /**
     * Copies a record in. Never waits for room.
     *
     * @return false if the ring is closed, or full and rejecting, or if writes that are still open hold all the room
     * @throws IllegalArgumentException if the record is longer than {@link #maxLength()}
     */
    boolean write(byte[] record);

    /**
     * Reserves {@code length} zeroed bytes, has {@code writer} fill them in place, and commits them. Until then, later
     * records of the lane may be hidden, but nobody waits. The writer may itself write to this ring. If it throws, the
     * record counts as accepted and discarded. A ring that overwrites may overwrite the record before it is committed.
     *
     * @return false, without calling the writer, in the same cases as {@link #write(byte[])}
     */
    boolean write(int length, Consumer<ByteBuffer> writer);

    /**
     * Hands the waiting records, up to {@code limit}, to {@code reader} and returns their number. If the reader throws,
     * that record counts as consumed and the rest stay. Unless the mode is {@link Mode#MPMC}, other readers wait until
     * this call returns, and the reader must not drain or clear this ring itself. The room of several records may
     * then be freed together.
     */
    int drain(Consumer<ByteBuffer> reader, int limit);

    /**
     * Shows copies of the records to {@code reader} until it returns false, and returns how many it was shown. It copies
     * a small part of the ring at a time, so it may miss records that are read or overwritten meanwhile.
     */
    int scan(Direction direction, Predicate<ByteBuffer> reader);

    /** The length of the longest record. */
    int maxLength();

    /** The settings of a record ring, checked by {@link #build()}. */
    final class Builder {
        /** The limit of {@link #memory}. */
        public static final int MAX_MEMORY = 1 << 30;

        /** The limit of {@link #maxLength}. */
        public static final int MAX_LENGTH = (1 << 24) - 1;

        /** The limit of {@link #lanes}. */
        public static final int MAX_LANES = 128;

        private final String name;
        private Mode mode = Mode.PRODUCER_CONSUMER;
        private @Nullable WhenFull whenFull;
        private long memory = 1 << 20;
        private int maxLength = 1024;
        private int lanes = 1;

        private Builder(String name) {
            this.name = Objects.requireNonNull(name, "name");
        }

        /** The default is {@link Mode#PRODUCER_CONSUMER}. */
        public Builder mode(Mode mode) {
            this.mode = Objects.requireNonNull(mode, "mode");
            return this;
        }

        /** For {@link Mode#MPMC}, which rejects by default. With another mode it must agree with that mode. */
        public Builder whenFull(WhenFull whenFull) {
            this.whenFull = Objects.requireNonNull(whenFull, "whenFull");
            return this;
        }

        /** Bytes for the records and their bookkeeping, up to 1 GB. The default is 1 MB. */
        public Builder memory(long bytes) {
            this.memory = bytes;
            return this;
        }

        /** The longest record, below 16 MB. The default is 1024. With {@link Mode#MPMC}, every record takes this much. */
        public Builder maxLength(int bytes) {
            this.maxLength = bytes;
            return this;
        }

        /**
         * Splits the memory into up to 128 buffers, so that writers seldom meet. A thread keeps to one lane, and readers
         * merge the lanes by time. An {@link Mode#MPMC} ring has one lane.
         */
        public Builder lanes(int lanes) {
            this.lanes = lanes;
            return this;
        }

        /**
         * Builds the ring.
         *
         * @throws IllegalArgumentException if a setting is out of range, or the memory is too small for the others
         */
        public RecordRing build() {
            ByteRing.Spec spec = check();
            Rehearsal.runOnce();
            if (mode == Mode.MPMC) {
                return new Logring(spec);
            }
            return isPaged() ? new FtraceRing(spec) : new KfifoRing(spec);
        }

        /** The least memory that will do for the other settings. */
        public long minimumMemory() {
            Checks.range(name, "maxLength", maxLength, 0, MAX_LENGTH);
            Checks.range(name, "lanes", lanes, 1, mode == Mode.MPMC ? 1 : MAX_LANES);
            if (mode == Mode.MPMC) {
                return Logring.minimumMemory(maxLength);
            }
            return isPaged()
                    ? lanes * PageLayout.minimumShare(maxLength, lanes > 1)
                    : KfifoRing.minimumMemory(maxLength);
        }

        private boolean isPaged() {
            return mode == Mode.OVERWRITE || lanes > 1;
        }

        private ByteRing.Spec check() {
            boolean overwrites = Checks.naming(name, () -> mode.overwrites(whenFull));
            Checks.range(
                    name,
                    "memory, for a maxLength of %s and %s lanes,".formatted(maxLength, lanes),
                    memory,
                    minimumMemory(),
                    MAX_MEMORY);
            return new ByteRing.Spec(name, mode, overwrites, (int) memory, maxLength, lanes);
        }
    }
}
