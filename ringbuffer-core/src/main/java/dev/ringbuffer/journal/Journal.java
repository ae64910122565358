package dev.ringbuffer.journal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.internal.Checks;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A ring that keeps its events after they are handled, until it needs their room. So several groups of listeners can
 * each get every event, and anybody can {@link #read} from a position.
 *
 * <p>{@code poll} and {@code drain} read as the group {@code default}, and finish what they take. They throw
 * {@link IllegalStateException} if the journal has only other groups. {@link #size()} and {@link #snapshot()} go from
 * the oldest event that some group has yet to finish. {@link #clear()} also empties what {@code read} gives.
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
         * Builds the journal.
         *
         * @throws IllegalArgumentException if a setting is out of range or contradicts another
         */
        public Journal<E> build() {
            Checks.capacity(name, capacity);
            boolean overwrites = Checks.naming(name, () -> mode.overwrites(whenFull));
            return new JournalRing<>(name, mode, Store.inMemory(capacity, overwrites));
        }
    }
}
