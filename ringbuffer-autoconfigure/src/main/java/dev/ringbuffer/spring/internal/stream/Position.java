package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.journal.Entry;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.journal.Slice;
import dev.ringbuffer.spring.EventStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Where one client is in a journal, and the frames that take it further.
 *
 * <p><b>Invariant.</b> A frame's id is right to reconnect with: the frames up to it have sent, left out or counted as
 * missed every event up to that id, and none after it. So a stream can be cut after any frame.
 */
final class Position {

    private static final int MAX_EVENTS = 256;
    private static final int ENOUGH_CHARS = 16 * 1024;

    private final EventStream stream;
    private final Journal<?> journal;
    private final String opening;
    private String id;

    /** The events that were left out since the last frame, and so how far the client's own id is behind. */
    private int leftOut;

    /** How many events to read at once. Those of a file are decoded, so it is about as many as get sent. */
    private int portion = MAX_EVENTS;

    Position(EventStream stream, @Nullable String lastEventId) {
        this.stream = stream;
        this.journal = stream.journal();
        Slice<?> start = journal.read(StringUtils.hasLength(lastEventId) ? lastEventId : stream.start(), 0);
        this.id = start.next();
        this.opening = hasGap(start) ? Frames.gap(id, start.missed(), start.reset()) : Frames.position(id);
    }

    /** The first frame, which gives an id to a client that is cut off before its first event. */
    String opening() {
        return opening;
    }

    boolean isAt(String other) {
        return id.equals(other);
    }

    /** Adds a bounded number of frames, and returns whether it stopped at that bound. */
    boolean advance(StringBuilder frames, Encoder encoder) {
        String end = journal.end();
        Slice<?> slice = journal.read(id, portion);
        boolean lapped = hasGap(slice);
        List<? extends Entry<?>> entries = lapped ? crossGap(frames) : slice.entries();
        int used = 0;
        for (Entry<?> entry : entries) {
            if (frames.length() >= ENOUGH_CHARS) {
                portion = Math.max(1, used);
                return true;
            }
            used++;
            id = entry.id();
            String frame = encoder.frameOf(entry, stream);
            if (frame == null) {
                leftOut++;
            } else {
                frames.append(frame);
                leftOut = 0;
            }
        }
        if (leftOut > journal.capacity() / 4) { // or its id would grow so old that a reconnect reports a false gap
            catchUp(frames);
        }
        // A slice of a file may end early.
        boolean more = lapped || used == portion || (used > 0 && !id.equals(end));
        portion = Math.min(MAX_EVENTS, frames.length() < ENOUGH_CHARS ? 2 * portion : portion);
        return more;
    }

    /** Gives the client its position, if events were left out since it last got one. */
    void catchUp(StringBuilder frames) {
        if (leftOut > 0) {
            frames.append(Frames.position(id));
            leftOut = 0;
        }
    }

    /**
     * Reports a gap, and returns the entries behind it. The gap's id is the one before them, which a read of none
     * gives.
     */
    private List<? extends Entry<?>> crossGap(StringBuilder frames) {
        Slice<?> gap = journal.read(id, 0);
        Slice<?> behind = journal.read(gap.next(), MAX_EVENTS);
        List<? extends Entry<?>> entries = behind.entries();
        long missed = gap.missed() + behind.missed();
        id = entries.isEmpty() ? behind.next() : gap.next();
        if (behind.missed() > 0 && !entries.isEmpty()) {
            // Writers came between the two reads, and might again. The gap takes in one more event, to have its id.
            id = entries.get(0).id();
            entries = entries.subList(1, entries.size());
            missed++;
        }
        frames.append(Frames.gap(id, missed, gap.reset()));
        leftOut = 0;
        return entries;
    }

    private static boolean hasGap(Slice<?> slice) {
        return slice.missed() > 0 || slice.reset();
    }
}
