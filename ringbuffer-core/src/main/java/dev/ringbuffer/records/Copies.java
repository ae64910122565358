package dev.ringbuffer.records;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** The records of a scan, copied out so that the scanner holds up no reader and no writer can tear them. */
final class Copies {

    private record Copy(ByteBuffer record, long time) {}

    private final List<Copy> copies = new ArrayList<>();
    private long latest;
    private boolean laneIsNew = true;

    /** Adds a record that lies in {@code block}, a copy of the ring's bytes, after the others of its lane. */
    void add(byte[] block, int offset, int length, long time) {
        // Threads read the clock before they reserve, so a lane's times may dip. Its order must not.
        latest = laneIsNew ? time : Math.max(latest, time);
        laneIsNew = false;
        copies.add(new Copy(ByteBuffer.wrap(block, offset, length), latest));
    }

    void nextLane() {
        laneIsNew = true;
    }

    int show(RecordRing.Direction direction, Predicate<ByteBuffer> reader) {
        copies.sort(Comparator.comparingLong(Copy::time)); // stable, and a merge of the lanes' runs
        if (direction == RecordRing.Direction.NEWEST_FIRST) {
            Collections.reverse(copies);
        }
        int shown = 0;
        for (Copy copy : copies) {
            shown++;
            if (!reader.test(copy.record.slice().asReadOnlyBuffer())) {
                break;
            }
        }
        return shown;
    }
}
