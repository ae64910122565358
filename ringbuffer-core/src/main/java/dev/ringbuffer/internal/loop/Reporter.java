package dev.ringbuffer.internal.loop;

import java.util.List;

/** Told what happens in the loops of one group, mostly on their own threads. No method may throw. */
public interface Reporter {

    /** The listeners took this long for one batch. */
    void batchDone(long nanos);

    /** One try of a call failed. */
    void callFailed(String listener, Throwable error);

    /** Whether no further try can cure this error. Allocates nothing. */
    boolean isIncurable(Throwable error);

    /** A failed call will be tried again. */
    void retrying(String listener, Throwable error);

    /** A listener has had its last try with an event. Returns whether a dead-letter ring took it. */
    boolean gaveUp(String listener, Object event, Throwable error, boolean replayed);

    /** Whether there is a dead-letter ring, and it would refuse a letter now. */
    boolean lettersAreBlocked();

    /** These events were in hand, and unfinished, when their loop had to end. */
    void abandoned(List<Object> events);

    /** A loop met an error outside any listener, and will go on. Returns false if that could not be passed on. */
    boolean loopDied(Throwable error);
}
