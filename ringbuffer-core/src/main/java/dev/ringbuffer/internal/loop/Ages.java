package dev.ringbuffer.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Tells the age of an event from its position, so that no writer reads a clock. Whoever looks leaves a mark: by this
 * time, the ring had accepted so many. An event is as old as the first mark beyond it, which is too young by at most
 * the time between two looks, and never too old.
 *
 * <p>Marks are dropped once their events are finished. A backlog that needs more than {@link #MAX_MARKS}, which at a
 * look a second takes over an hour, keeps them further apart, by a thousandth of its age at most.
 */
final class Ages {

    private record Mark(long end, long nanos) {}

    private static final int MAX_MARKS = 4096;
    private static final long FINEST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** Oldest first. */
    private final List<Mark> marks = new ArrayList<>();

    private long spacing = FINEST_NANOS;

    /**
     * Returns the nanoseconds since the event at {@code oldest} was accepted, or 0 if there is none.
     *
     * @param oldest the position of the oldest unfinished event
     * @param end how many events the ring had accepted by {@code now}
     */
    long look(long oldest, long end, long now) {
        marks.removeIf(mark -> mark.end <= oldest);
        Mark last = marks.isEmpty() ? null : marks.get(marks.size() - 1);
        if (last == null || now - marks.get(0).nanos < spacing * MAX_MARKS / 4) {
            spacing = Math.max(FINEST_NANOS, spacing / 2);
        }
        if (last == null ? end > oldest : end > last.end && now - last.nanos >= spacing) {
            marks.add(new Mark(end, now));
        }
        while (marks.size() > MAX_MARKS) {
            thinOut();
        }
        return marks.isEmpty() ? 0 : now - marks.get(0).nanos;
    }

    /** Keeps the first mark, and so the age that is shown now. */
    private void thinOut() {
        spacing *= 2;
        int kept = 1;
        for (int i = 1; i < marks.size(); i++) {
            if (i == marks.size() - 1 || marks.get(i + 1).nanos - marks.get(kept - 1).nanos > 2 * spacing) {
                marks.set(kept++, marks.get(i));
            }
        }
        marks.subList(kept, marks.size()).clear();
    }
}
