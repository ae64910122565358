package dev.ringbuffer;

import dev.ringbuffer.internal.Checks;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bounded first-in, first-out ring of events. {@link #offer(Object)} and {@link #poll()} are linearizable; the bulk
 * calls are not atomic. Unless it conflates or is in a file, writers take no lock. Unless it is a journal, the ring
 * keeps no reference to an event that has left it.
 *
 * @param <E> the type of the events; {@code null} is refused with {@link NullPointerException}
 */
public interface Ring<E> extends NamedRing {

    /** Starts a producer/consumer ring of 4096 events. */
    static <E> Builder<E> builder(String name) {
        return new Builder<>(name);
    }

    /**
     * Adds an event without waiting for room. Ignores, and keeps, the interrupt flag.
     *
     * @return false if the event was rejected, because the ring is closed, or is full and does not overwrite
     */
    boolean offer(E event);

    /** Adds an event, waiting up to {@code timeout} for room. Returns false if the event was rejected. */
    boolean offer(E event, Duration timeout) throws InterruptedException;

    /**
     * Adds an event, waiting for room.
     *
     * @throws IllegalStateException if the ring is closed, or if it is full and the caller is its own reader
     */
    void put(E event) throws InterruptedException;

    /** Takes the oldest event, or returns null if the ring is empty. */
    @Nullable
    E poll();

    /** Takes the oldest event, waiting up to {@code timeout} for one. Does not wait on a closed ring. */
    @Nullable
    E poll(Duration timeout) throws InterruptedException;

    /**
     * Hands the waiting events, up to {@code limit}, to {@code sink} and returns their number. If the sink throws, that
     * event counts as consumed and the rest stay. Unless the mode is {@link Mode#MPMC}, other readers may have to wait
     * until this call returns.
     */
    int drain(Consumer<? super E> sink, int limit);

    /** Copies the events, oldest first, without consuming them. Has every event that was inside throughout. */
    List<E> snapshot();

    /** How many events are inside: always from 0 to {@link #capacity()}. */
    int size();

    /** Exactly how many events fit. */
    int capacity();

    /**
     * This ring as a queue, fit for a {@code ThreadPoolExecutor}. Events leave at the head only: {@code remove(Object)}
     * returns false, and the iterator is a read-only snapshot. {@code take()} on a closed, empty ring throws
     * {@link IllegalStateException}, so shut a pool down before closing its ring. A pool cannot take back a task that
     * was submitted while it terminated; that task stays in the ring. Its {@code purge()} throws
     * {@link UnsupportedOperationException} if a task was cancelled. A task that the ring refuses counts as rejected,
     * also if the pool then runs it on a new thread or on the caller's.
     */
    BlockingQueue<E> asQueue();

    /**
     * The settings of a ring, checked by {@link #build()}.
     *
     * @param <E> the type of the events
     */
    final class Builder<E> {
        private final String name;
        private Mode mode = Mode.PRODUCER_CONSUMER;
        private @Nullable WhenFull whenFull;
        private int capacity = Checks.DEFAULT_CAPACITY;
        private boolean singleProducer;
        private Consumer<? super E> onEvict = ObjectRing.IGNORE;

        private @Nullable Function<? super E, ?> keys;

        private Builder(String name) {
            this.name = Objects.requireNonNull(name, "name");
        }

        /** The default is {@link Mode#PRODUCER_CONSUMER}. */
        public Builder<E> mode(Mode mode) {
            this.mode = Objects.requireNonNull(mode, "mode");
            return this;
        }

        /** For {@link Mode#MPMC}, which rejects by default. With another mode it must agree with that mode. */
        public Builder<E> whenFull(WhenFull whenFull) {
            this.whenFull = Objects.requireNonNull(whenFull, "whenFull");
            return this;
        }

        /** The exact number of events, from 1 to 2<sup>26</sup>. The default is 4096. */
        public Builder<E> capacity(int capacity) {
            this.capacity = capacity;
            return this;
        }

        /**
         * Promises that writes never overlap, for a faster write path. Breaking the promise corrupts the ring; with
         * {@code -ea}, a writer that meets another gets an {@link AssertionError}. A write that overlaps {@link
         * Ring#close()} may be accepted just after it. It is then readable and counted like any other, but a reader that
         * has seen the ring closed and empty misses it, so stop the producer first.
         */
        public Builder<E> singleProducer(boolean singleProducer) {
            this.singleProducer = singleProducer;
            return this;
        }

        /**
         * Gets each overwritten or cleared event once, on the evicting thread, before the evicting call returns. What
         * it throws is logged once and otherwise ignored.
         */
        public Builder<E> onEvict(Consumer<? super E> onEvict) {
            this.onEvict = Objects.requireNonNull(onEvict, "onEvict");
            return this;
        }

        /**
         * Keeps only the latest event of each key. A new event replaces the waiting one with an equal key and takes its
         * place in the order, also in a full ring; that counts as overwritten. The capacity counts keys, and a new one
         * is rejected when it is reached, so the mode must be one that rejects. Listeners get a key's events in order.
         *
         * <p>Null is a key. If {@code key} throws, the write is rejected. The write of a new key takes a short lock.
         */
        public Builder<E> conflateBy(Function<? super E, ?> key) {
            this.keys = Objects.requireNonNull(key, "key");
            return this;
        }

        /**
         * Builds the ring.
         *
         * @throws IllegalArgumentException if a setting is out of range or contradicts another
         */
        public Ring<E> build() {
            return RingAlgorithms.of(
                    new ObjectRing.Spec<E>(name, mode, whenFull, capacity, singleProducer, onEvict, keys));
        }
    }
}
