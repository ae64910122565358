package dev.ringbuffer.spring.internal.registry;

import java.util.List;

/** Told what the listeners of a {@link Group} could not handle, mostly on a loop's thread. */
public interface FailureObserver {

    /** A call failed and will be tried again. */
    default void retrying(String listener, Throwable error) {}

    /** A listener has had its last try with one event, which is by now in the dead-letter ring if that took it. */
    default void gaveUp(String listener, Throwable error) {}

    /** These events were in hand, and unfinished, when their loop had to end. */
    default void abandoned(List<Object> events) {}

    /** A loop met an error outside any listener, and goes on. */
    default void loopDied(Throwable error) {}
}
