package dev.ringbuffer.records;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Salvage;
import dev.ringbuffer.records.RecordRing.Direction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An overwriting ftrace ring steps over the pages of writers that stall in a write. */
class HeldPageTest {

    private final ByteRing ring = (ByteRing) Design.FTRACE.ring();

    private record Open(long ticket, Stamp stamp) {}

    private Open open(int number) {
        Stamp stamp = new Stamp(0, number);
        return new Open(ring.reserve(stamp.bytes().length), stamp);
    }

    private boolean fillAndCommit(Open open, boolean keep) {
        byte[] record = open.stamp.bytes();
        System.arraycopy(record, 0, ring.bytes, ByteRing.offsetOf(open.ticket), record.length);
        return ring.commit(open.ticket, record.length, keep);
    }

    private void writeAll(int from, int to) {
        assertThat(IntStream.range(from, to).filter(number -> !ring.write(new Stamp(0, number).bytes())))
                .isEmpty();
    }

    private List<Integer> drain(int limit) {
        List<Integer> numbers = new ArrayList<>();
        ring.drain(record -> numbers.add(Stamp.read(record).number()), limit);
        return numbers;
    }

    @Test
    void keepsTheNewestRecordsWholeWhileAWriterStallsAndAfterItWakes() {
        Open stalled = open(0);
        writeAll(1, 1000);
        assertThat(fillAndCommit(stalled, true)).as("still counts as a record").isFalse();

        List<Integer> kept = drain(1000);
        assertThat(kept).hasSizeGreaterThan(20).isEqualTo(lastOf(1000, kept.size()));
        assertThat(ring.stats()).extracting("overwritten", "size").containsExactly(1000L - kept.size(), 0L);
    }

    private static List<Integer> lastOf(int end, int count) {
        return IntStream.range(end - count, end).boxed().toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOverwrittenWriteIsCountedOnceEvenIfItsWriterThenThrows(boolean throwing) {
        try {
            ring.write(10, buffer -> {
                writeAll(1, 1000);
                if (throwing) {
                    throw new IllegalStateException();
                }
            });
        } catch (IllegalStateException e) {
            assertThat(throwing).isTrue();
        }
        int kept = drain(1000).size();
        assertThat(ring.stats())
                .extracting("accepted", "overwritten", "discarded", "size")
                .containsExactly(1000L, 1000L - kept, 0L, 0L);
    }

    @Test
    void rejectsOnlyWhileEveryPageIsHeldAndThenHasAllItsRoomAgain() {
        writeAll(0, 1000);
        long room = ring.stats().size();
        List<Open> stalled = new ArrayList<>();
        for (Open open = open(0); open.ticket != ByteRing.NO_ROOM; open = open(stalled.size())) {
            stalled.add(open);
        }
        assertThat(stalled).hasSizeGreaterThan((int) room * 3 / 4);
        stalled.forEach(open -> fillAndCommit(open, true));
        writeAll(0, 1000);
        assertThat(ring.stats().size()).isGreaterThan(room * 3 / 4);
    }

    /** Among them, the reader swaps held pages in and out of the circle. */
    @Test
    void countsAreExactForAnyOrderOfStallsWritesAndReads() {
        Random random = new Random(1);
        Deque<Open> stalled = new ArrayDeque<>();
        Set<Integer> read = new HashSet<>();
        long rejected = 0;
        long discarded = 0;
        long givenUp = 0;
        int number = 0;
        while (number < 200_000 || !stalled.isEmpty()) {
            int choice = number < 200_000 ? random.nextInt(300) : 0;
            if (choice < 3 && !stalled.isEmpty()) {
                boolean keep = random.nextInt(4) > 0;
                boolean counts =
                        fillAndCommit(random.nextBoolean() ? stalled.removeFirst() : stalled.removeLast(), keep);
                givenUp += counts ? 0 : 1;
                discarded += counts && !keep ? 1 : 0;
            } else if (choice < 8) {
                assertThat(drain(random.nextInt(40))).isSorted().allMatch(read::add);
                ring.scan(
                        Direction.OLDEST_FIRST,
                        record -> !read.contains(Stamp.read(record).number()));
            } else {
                Open open = open(number++);
                if (open.ticket == ByteRing.NO_ROOM) {
                    rejected++;
                } else if (choice < 11 && stalled.size() < 4) {
                    stalled.add(open);
                } else {
                    fillAndCommit(open, true);
                }
            }
        }
        assertThat(drain(1000)).allMatch(read::add).endsWith(number - 1);
        assertThat(givenUp).isGreaterThan(100);
        assertThat(rejected).isZero();
        assertThat(ring.stats().overwritten()).isEqualTo(number - read.size() - discarded);
    }

    @Test
    void aDumpHasTheNewestRecordsWhileAWriterStallsOnTheReadersPage() {
        writeAll(0, 1);
        assertThat(drain(1)).containsExactly(0);
        open(1);
        writeAll(2, 1000);

        List<Integer> dumped = new ArrayList<>();
        ((Salvage) ring)
                .scanPastOpenWrites(record -> dumped.add(Stamp.read(record).number()));
        assertThat(dumped).hasSizeGreaterThan(20).isEqualTo(lastOf(1000, dumped.size()));
        assertThat(drain(1000)).isEmpty();
    }

    @Test
    void aReaderGoesOnAfterASwapThatWasCutShort() {
        Lane lane = new Lane(new byte[64], 0, new PageLayout(4, 1, 4, false), true);
        LaneReader reader = new LaneReader(lane);
        lane.commit(lane.reserve(1, 0), true);
        lane.commit(lane.reserve(2, 0), true);
        reader.pass(SingleReaderRing.lengthOf(reader.peek()));
        lane.pages[0].retire(1);
        assertThat(SingleReaderRing.lengthOf(reader.peek())).isEqualTo(2);
    }

    @Test
    void aReaderIgnoresTheBitsOfAnEmptyPage() {
        Lane lane = new Lane(new byte[64], 0, new PageLayout(4, 1, 4, false), true);
        lane.pages[0].commit(0, true); // as if from 2^32 generations ago
        lane.pages[0].casState(0, Page.SEALED);
        lane.commit(lane.reserve(2, 0), true);
        assertThat(SingleReaderRing.lengthOf(new LaneReader(lane).peek())).isEqualTo(2);
    }

    @Test
    void aMegabyteOutlastsSixtyFourStalledWriters() throws Exception {
        RecordRing trace = Design.FTRACE.ring(1 << 20, 1024);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        byte[] record = new byte[100];
        List<Future<?>> stalled = new ArrayList<>();
        for (int writer = 0; writer < 64; writer++) {
            stalled.add(spawnUntilParked(() -> trace.write(100, buffer -> gate.join())));
            IntStream.range(0, 333).forEach(i -> trace.write(record)); // so that each holds a page of its own
        }
        join(spawn(4, writer -> () -> IntStream.range(0, 50_000).forEach(i -> trace.write(record))));
        RingStats stats = trace.stats();
        gate.complete(null);
        join(stalled);

        assertThat(stats.rejected()).isZero();
        assertThat(stats.fill()).isGreaterThan(0.5);
        assertThat(stats.overwritten() + trace.drain(any -> {}, Integer.MAX_VALUE))
                .isEqualTo(64 * 334 + 200_000);
        assertBalanced(trace.stats());
    }
}
