package dev.ringbuffer.spring;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The application's rings, by name. Names are compared without case and dashes; an unknown one throws {@link
 * IllegalArgumentException}, listing the known ones.
 */
public interface Rings {

    /** The names, as they were written. */
    Set<String> names();

    /** The object ring of this name, whose {@code type}, if it has one, must be compatible with the one given. */
    <E> Ring<E> get(String name, Class<E> type);

    /**
     * Makes an object ring with the settings and the annotated listeners of the ring {@code like}, or returns the one
     * that was made with this very name and model, which is quick. It is managed like any other.
     *
     * @throws IllegalArgumentException if the name is blank, or compares equal to another ring's; or if {@code like} is
     *     no object ring, or does not hold {@code type}
     * @throws IllegalStateException if there are {@code ringbuffer.max-rings} created rings already
     */
    default <E> Ring<E> create(String name, String like, Class<E> type) {
        throw notImplemented("create");
    }

    /**
     * Drains a created ring as a shutdown would, closes it, and takes away its threads and meters. Waits for that, up to
     * the ring's {@code shutdown-timeout}. Later writes to it are rejected.
     *
     * @throws IllegalArgumentException if no ring was created with exactly this name
     * @throws IllegalStateException if the caller is one of that ring's listeners
     */
    default void remove(String name) {
        throw notImplemented("remove");
    }

    /** As {@link #get}, for a ring that has {@code journal.enabled} or came from {@code Journal.builder}. */
    default <E> Journal<E> journal(String name, Class<E> type) {
        throw notImplemented("journal");
    }

    /** The record ring of this name. */
    RecordRing records(String name);

    /** The request ring of this name. */
    <Q, R> RequestRing<Q, R> requests(String name);

    /** The ring's current counts. */
    RingStats stats(String name);

    /** The current counts of the ring's listeners; on a journal, the sums over its groups. */
    default ConsumerStats consumerStats(String name) {
        throw notImplemented("consumerStats");
    }

    /** The current counts of each group of a journal, by the group's name. Empty for any other ring. */
    default Map<String, GroupStats> groupStats(String name) {
        throw notImplemented("groupStats");
    }

    /** Lets the ring's listeners finish the batch in hand, and take nothing more. */
    void pause(String name);

    /** Pauses one group of a journal. Those that come after it get no more than it has finished. */
    default void pause(String name, String group) {
        throw notImplemented("pause");
    }

    /** Ends a pause. */
    void resume(String name);

    /** Ends the pause of one group of a journal. */
    default void resume(String name, String group) {
        throw notImplemented("resume");
    }

    /**
     * Takes the oldest letters, of those that are there now, and hands each to the one listener that gave it up: alone,
     * on that listener's loop, and with its usual retries. One that fails again is a new letter. {@link #flush} waits
     * for them.
     *
     * <p>It stops, and logs why, at the first letter whose listener is paused, gone or unnamed, or that is from a
     * request or a conflating ring. That letter stays; {@link #skip(String)} discards it.
     *
     * @return how many letters were handed over, at most {@code limit}
     * @throws IllegalArgumentException if the ring is no {@code dead-letter} of another, or the limit is negative
     */
    default int replay(String deadLetterRing, int limit) {
        throw notImplemented("replay");
    }

    /**
     * Gives up on the calls that are being retried, as if the latest try had been the last; on a paused ring with none,
     * on the next event. Their events become dead letters, or fail. On a dead-letter ring, it discards the oldest letter.
     */
    default void skip(String ring) {
        throw notImplemented("skip");
    }

    /** As {@link #skip(String)}, for one group of a journal. */
    default void skip(String ring, String group) {
        throw notImplemented("skip");
    }

    /**
     * Adds a listener for the events that are instances of {@code type}, until the result is closed.
     *
     * @throws IllegalStateException if the ring is a journal without the group {@code default}
     */
    <E> AutoCloseable listen(String name, Class<E> type, Consumer<Batch<E>> listener);

    /**
     * Waits until listeners have finished everything accepted so far, and what they pass on to other rings. Skips {@code
     * max-delay}, and leaves alone rings that are paused or have no listener.
     *
     * @return false if the time ran out or the thread was interrupted
     */
    boolean flush(Duration timeout);

    /**
     * Writes the ring's contents to its {@code dump.directory}, without consuming them.
     *
     * @return the file; empty if the last request was less than {@code dump.min-interval} ago, or if the file could not be
     *     written, which is logged
     * @throws IllegalStateException if the ring has no {@code dump.directory}
     */
    Optional<Path> dump(String name);

    private UnsupportedOperationException notImplemented(String method) {
        return new UnsupportedOperationException(getClass().getName() + " does not implement " + method);
    }
}
