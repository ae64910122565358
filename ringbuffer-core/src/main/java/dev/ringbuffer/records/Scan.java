package dev.ringbuffer.records;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/**
 * One scan of a ring whose readers take turns. It copies a block of each lane at a time, so that it costs what it shows,
 * the scanner holds up no reader, and no writer can tear a record.
 */
final class Scan {

    /** How far a scan goes when it meets an open write. */
    enum Reach {
        /** No further in that lane, as a reader. */
        READABLE,
        /** On from the next record whose place is certain. On ftrace, that is the next page's first. */
        CERTAIN,
        /** On from the next record, also if only a check vouches for its place. */
        PLAUSIBLE
    }

    /** A stretch of one lane. */
    @FunctionalInterface
    interface Block {
        /** Those of its records that are still there, oldest first. */
        List<Copy> copy();
    }

    /** A record, between the position and the limit. Only a ring with several lanes has times. */
    record Copy(ByteBuffer record, long time) {}

    private final Iterator<Block> blocks;
    private final boolean forward;
    private Deque<Copy> copied = new ArrayDeque<>();

    private Scan(List<Block> lane, boolean forward) {
        this.blocks = forward ? lane.iterator() : new ArrayDeque<>(lane).descendingIterator();
        this.forward = forward;
    }

    /** Merges the lanes, each given as its blocks from the oldest on, by time. A lane's own order always holds. */
    static int show(List<List<Block>> lanes, RecordRing.Direction direction, Predicate<ByteBuffer> reader) {
        boolean forward = direction == RecordRing.Direction.OLDEST_FIRST;
        List<Scan> scans = lanes.stream().map(lane -> new Scan(lane, forward)).toList();
        for (int shown = 0; ; shown++) {
            Scan due = null;
            for (Scan scan : scans) {
                if (scan.hasNext() && (due == null || (scan.time() - due.time() < 0) == forward)) {
                    due = scan;
                }
            }
            if (due == null) {
                return shown;
            }
            if (!reader.test(due.next())) {
                return shown + 1;
            }
        }
    }

    private boolean hasNext() {
        while (copied.isEmpty() && blocks.hasNext()) {
            copied = new ArrayDeque<>(blocks.next().copy());
        }
        return !copied.isEmpty();
    }

    private long time() {
        return (forward ? copied.getFirst() : copied.getLast()).time;
    }

    private ByteBuffer next() {
        Copy copy = forward ? copied.removeFirst() : copied.removeLast();
        return copy.record.slice().asReadOnlyBuffer();
    }
}
