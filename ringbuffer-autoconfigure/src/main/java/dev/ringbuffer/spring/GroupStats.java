package dev.ringbuffer.spring;

/**
 * The counts of one group of a journal. Each event that the journal has accepted is in the group's lag, was missed,
 * discarded or finished earlier, or was taken: by its listeners, whose counts are {@code consumer}, or by a poll.
 *
 * @param lag events that the group has yet to take
 * @param missed events that were overwritten before it took them
 * @param discarded events that were cleared before it took them, or were damaged in the journal's file
 * @param finishedEarlier events from that file which it had finished before the restart, and another group had not
 * @param repeated events that count twice, since its loops were stopped at an older event in that file
 * @param consumer the counts of its listeners; an event that only other groups' listeners fit counts as handled
 */
public record GroupStats(
        long lag, long missed, long discarded, long finishedEarlier, long repeated, ConsumerStats consumer) {}
