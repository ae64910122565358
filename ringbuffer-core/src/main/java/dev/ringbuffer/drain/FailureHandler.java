package dev.ringbuffer.drain;

import java.util.List;

/** Told, on a loop's thread, what listeners could not handle. What it throws counts the event as failed. */
public interface FailureHandler {

    /** Offers an event that was given up on to the dead-letter ring, and returns whether that took it. */
    boolean deadLetter(String listener, Object event, Throwable error);

    /** As {@link #deadLetter}, for an event whose replay has failed. */
    default boolean deadLetterAgain(String listener, Object event, Throwable error) {
        return deadLetter(listener, event, error);
    }

    /** A listener has had its last try with one event. */
    void gaveUp(String listener, Throwable error);

    /**
     * Whether no further try can cure this error, so that the tries end at once. If those of a batch end so, and it is
     * split, each of its events gets all tries alone.
     */
    default boolean isIncurable(Throwable error) {
        return false;
    }

    /** Whether the dead-letter ring would refuse a letter now. An event in a file is then not given up on. */
    default boolean lettersAreBlocked() {
        return false;
    }

    /** A call failed and will be tried again. */
    default void retrying(String listener, Throwable error) {}

    /** These events were in hand, and unfinished, when their loop had to end. Called by whoever ended it. */
    default void abandoned(List<Object> events) {}

    /** A loop met an error outside any listener, such as a full heap, and starts again. Called once for a run of them. */
    default void loopDied(Throwable error) {}
}
