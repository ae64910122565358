package dev.ringbuffer.internal;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A ring whose events are in a file, and outlast the process. */
public interface Stored {

    /** The file's room for events, in bytes. */
    long room();

    /** The unfinished events that were found in the file. */
    long recovered();

    /** The unfinished events that should have been found there too. */
    long damaged();

    /** Why it rejects every write, or null while its file works. */
    @Nullable
    String failure();

    /** Whether its file has been deleted or cut short, so that its events will not outlast the process after all. */
    boolean isGone();

    /** The bytes that its unfinished events take. */
    long unfinishedBytes();

    /** Whether it would take an event of any size now. */
    boolean hasRoomForAny();

    /** Whether it would take this event now. */
    boolean hasRoomForEvent(Object event);

    /** Waits until all that was written is on the disk, unless the ring never syncs. */
    void sync();

    /** Has {@code observer} told, in place of the log, of each write that is rejected for its event, and why. */
    void onUnfitEvent(BiConsumer<String, Throwable> observer);

    /** From now on, closing the ring only refuses writes, as in memory, and its readers go on until {@link #release}. */
    void keepUntilReleased();

    /** Closes the ring, and leaves the file with its unfinished events to whoever opens it next. */
    void release();

    /** As {@link Snapshots#newest}, as far as their stored forms fit into {@code maxBytes}, and at least one. */
    List<?> newest(int limit, long maxBytes);

    /** Shows the unfinished events one at a time, oldest first. */
    void showAll(Consumer<Object> viewer);

    /** An event as this ring stores it. */
    byte[] encode(Object event);

    Object decode(byte[] bytes);
}
