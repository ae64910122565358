package dev.ringbuffer.internal;

import java.util.List;

/** A ring that several groups read, each of which gets every event. It starts with the one group {@link #DEFAULT}. */
public interface Groups {

    /** The group that polls, and whose feed the ring gives as a {@link Source}. */
    String DEFAULT = "default";

    /**
     * Where one group stands. Each accepted event is one of these, or was taken.
     *
     * @param lag events that it has yet to take
     * @param missed events that were overwritten before it took them, or were finished before it joined
     * @param discarded events that were cleared before it took them, or were damaged
     * @param finishedEarlier events from a file that it had finished before the restart, and another group had not
     * @param repeated events that it had finished, and is to take again since its loops stopped at an older one
     */
    record Standing(long lag, long missed, long discarded, long finishedEarlier, long repeated) {}

    /**
     * Adds a group, unless it exists, where a file has it, or at the oldest event that some group has yet to finish. It
     * gets an event once the groups that it comes {@code after}, which must exist, have finished it.
     */
    Source join(String group, List<String> after);

    /** Takes the default group away, unless it is the only one. No group may come after it. */
    void dropDefault();

    /** All groups have joined, so a file's other groups hold nothing back any more. */
    void settle();

    boolean hasDefault();

    Standing standingOf(String group);
}
