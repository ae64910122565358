package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Rostedt's ftrace ring buffer: its per-CPU buffers are {@link Lane}s here, and reading merges them by time.
 *
 * <p>A thread's id picks its lane, so it keeps to one without a thread-local. With one lane there is nothing to merge,
 * and no clock is read. A record that was committed before another one's write began comes out first, if both are
 * readable when the reader compares the lanes.
 */
final class FtraceRing extends SingleReaderRing {

    /** The seven bits above a lane's ticket are the lane. */
    private static final int LANE_SHIFT = OFFSET_BITS + Lane.TICKET_BITS;

    private final LaneClock clock = new LaneClock(System::nanoTime);
    private final Lane[] lanes;
    private final LaneReader[] readers;

    /** Guarded by the turn: the lane of the record that {@link #peek} found. */
    private final PaddedLong chosen = new PaddedLong();

    /**
     * Guarded by the turn: 1 if the other lanes were empty after the chosen one's reader had last looked at its commits.
     * The records that it saw then need no merging.
     */
    private final PaddedLong alone = new PaddedLong();

    FtraceRing(Spec spec) {
        this(spec, PageLayout.of(spec.memory() / spec.lanes(), spec.maxLength(), spec.lanes() > 1, spec.overwrites()));
    }

    FtraceRing(Spec spec, PageLayout layout) {
        super(spec, spec.lanes() * layout.laneBytes());
        this.lanes = new Lane[spec.lanes()];
        this.readers = new LaneReader[spec.lanes()];
        Arrays.setAll(lanes, lane -> new Lane(bytes, lane * layout.laneBytes(), layout, spec.overwrites()));
        Arrays.setAll(readers, lane -> new LaneReader(lanes[lane]));
    }

    @Override
    long reserve(int length) {
        int lane = laneOfThread();
        long ticket = lanes[lane].reserve(length, timeFor(lane));
        if (ticket != NO_ROOM) {
            return (long) lane << LANE_SHIFT | ticket;
        }
        if (overwrites()) {
            arrivals().signal(); // the tail may have left the reader's page, over pages that are all held
        }
        return NO_ROOM;
    }

    @Override
    boolean tryWriteAtOnce(byte[] record) {
        int lane = laneOfThread();
        return lanes[lane].tryWriteAtOnce(record, timeFor(lane));
    }

    private long timeFor(int lane) {
        return lanes.length == 1 ? 0 : clock.now(lane);
    }

    /** Masks where it can: a division takes nearly as long as a CAS. */
    private int laneOfThread() {
        int id = (int) Thread.currentThread().getId() & Integer.MAX_VALUE;
        int count = lanes.length;
        return (count & (count - 1)) == 0 ? id & (count - 1) : id % count;
    }

    @Override
    boolean commit(long ticket, int length, boolean keep) {
        return lanes[(int) (ticket >>> LANE_SHIFT)].commit(ticket, keep);
    }

    @Override
    long peek() {
        LaneReader last = readers[(int) chosen.getPlain()];
        return alone.getPlain() != 0 && last.knowsNext() ? last.next() : merge(last);
    }

    private long merge(LaneReader last) {
        alone.setRelease(0); // in case an error cuts this short
        boolean onlyKnown = last.knowsNext();
        long oldest = NOTHING;
        long oldestTime = 0;
        for (int lane = 0; lane < readers.length; lane++) {
            long found = readers[lane].peek();
            if (found == NOTHING) {
                onlyKnown = onlyKnown && readers[lane].hasPassedAll();
            } else {
                onlyKnown &= readers[lane] == last;
                long time = lanes[lane].layout.timeOf(bytes, offsetOf(found));
                if (oldest == NOTHING || time - oldestTime < 0) {
                    oldest = found;
                    oldestTime = time;
                    chosen.setRelease(lane);
                }
            }
        }
        alone.setRelease(onlyKnown ? 1 : 0);
        return oldest;
    }

    @Override
    void release(long found) {
        readers[(int) chosen.getPlain()].pass(lengthOf(found));
    }

    @Override
    List<List<Scan.Block>> blocks(Scan.Reach reach) {
        return Stream.of(readers).map(reader -> reader.blocks(reach)).toList();
    }

    @Override
    BooleanSupplier mark() {
        List<BooleanSupplier> marks = Stream.of(readers).map(LaneReader::mark).toList();
        return () -> marks.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    @Override
    protected long accepted() {
        long sum = 0;
        for (Lane lane : lanes) {
            sum += lane.written(false);
        }
        return sum;
    }

    @Override
    protected long overwritten() {
        long sum = 0;
        for (Lane lane : lanes) {
            sum += lane.overwrittenRecords.get();
        }
        return sum;
    }

    @Override
    long usedBytes() {
        return Stream.of(readers).mapToLong(LaneReader::usedBytes).sum();
    }
}
