package dev.ringbuffer.records;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.assertMonotonic;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.records.RecordRing.Direction;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RecordRingContractTest {

    private static final int ALL = Integer.MAX_VALUE;

    @ParameterizedTest
    @EnumSource
    void wrapsThousandsOfTimesWithMixedLengths(Design design) {
        RecordRing ring = design.ring();
        Random random = new Random(1);
        Deque<Integer> model = new ArrayDeque<>();
        long[] skipped = {0};
        Consumer<ByteBuffer> reader = record -> {
            for (int number = Stamp.read(record).number(); model.remove() != number; ) {
                skipped[0]++;
            }
        };
        long rejected = 0;
        for (int number = 0; number < 300_000; number++) {
            byte[] record = new Stamp(0, number).bytes();
            if (number % 2 == 0 ? ring.write(record) : ring.write(record.length, buffer -> buffer.put(record))) {
                model.add(number);
            } else {
                rejected++;
            }
            if (random.nextInt(25) == 0) {
                ring.drain(reader, random.nextInt(70));
            }
        }
        ring.drain(reader, ALL);
        RingStats stats = ring.stats();
        assertThat(model).isEmpty();
        assertThat(stats)
                .extracting("size", "fill", "rejected", "overwritten")
                .containsExactly(0L, 0.0, rejected, skipped[0]);
        assertThat(design.overwrites() ? stats.overwritten() : stats.rejected())
                .isPositive()
                .isEqualTo(stats.lost());
        assertBalanced(stats);
    }

    @ParameterizedTest
    @EnumSource
    void aFullLaneIsAtLeastHalfUsedEvenAtTheLeastMemory(Design design) {
        for (int maxLength : new int[] {0, 1, 13, 200, 1024, 70_000}) {
            RecordRing.Builder builder = design.builder().maxLength(maxLength);
            long least = builder.minimumMemory();
            assertThatIllegalArgumentException()
                    .isThrownBy(builder.memory(least - 1)::build)
                    .withMessageContaining("memory");
            for (long memory : new long[] {least, least + 7, least * 5 / 3, least * 4}) {
                RecordRing ring = builder.memory(memory).build();
                for (int writesWhenFull = 0;
                        writesWhenFull < 50;
                        writesWhenFull += ring.stats().lost() > 0 ? 1 : 0) {
                    ring.write(new byte[maxLength]);
                    if (ring.stats().lost() > 0) {
                        assertThat(ring.stats().fill() * design.lanes)
                                .as("%s of %s", maxLength, memory)
                                .isBetween(0.5, 1.0);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void scansBothWaysWithoutConsuming(Design design) {
        RecordRing ring = design.ring();
        IntStream.range(0, 500).forEach(number -> write(ring, number));
        ring.drain(record -> {}, 3);
        List<Integer> forward = scan(ring, Direction.OLDEST_FIRST);
        List<Integer> backward = scan(ring, Direction.NEWEST_FIRST);
        Collections.reverse(backward);
        assertThat(forward).hasSize((int) ring.stats().size()).isSorted().isEqualTo(backward);
        assertThat(ring.scan(Direction.NEWEST_FIRST, record -> !record.isReadOnly()))
                .isEqualTo(1);
        assertThat(drain(ring)).isEqualTo(forward);
        assertThat(forward.contains(499)).isEqualTo(design.overwrites());
    }

    @ParameterizedTest
    @EnumSource
    void buffersHoldExactlyTheRecord(Design design) {
        RecordRing ring = design.ring();
        for (int lap = 0; lap < 1000; lap++) {
            write(ring, lap);
            drain(ring);
        }
        ring.write(new byte[0]);
        ring.write(
                5,
                buffer -> assertThatThrownBy(() -> buffer.put((byte) 7).clear().put(5, (byte) 1))
                        .isInstanceOf(IndexOutOfBoundsException.class));
        List<byte[]> records = new ArrayList<>();
        ring.drain(
                record -> {
                    assertThat(record.isReadOnly()).isTrue();
                    assertThat(record.order()).isEqualTo(ByteOrder.BIG_ENDIAN);
                    records.add(Stamp.copyOf(record.order(ByteOrder.LITTLE_ENDIAN)));
                },
                ALL);
        assertThat(records).containsExactly(new byte[0], new byte[] {7, 0, 0, 0, 0});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ring.write(new byte[201]))
                .withMessageContaining("from 0 to 200, but is 201");
        assertThatIllegalArgumentException().isThrownBy(() -> ring.write(-1, buffer -> {}));
        assertThat(ring.stats().offered()).isEqualTo(1002);
    }

    @ParameterizedTest
    @EnumSource
    void aWriterThatThrowsIsDiscardedOnceAndTheRingGoesOn(Design design) {
        RecordRing ring = design.ring();
        for (int number = 0; number < 1000; number++) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> ring.write(100, buffer -> {
                        throw new IllegalStateException();
                    }));
            write(ring, number);
            if (!design.overwrites()) {
                assertThat(drain(ring)).containsExactly(number);
            }
        }
        drain(ring);
        assertThat(ring.stats()).extracting("accepted", "discarded", "size").containsExactly(2000L, 1000L, 0L);
        assertBalanced(ring.stats());
    }

    @ParameterizedTest
    @EnumSource
    void aRingFullOfFailedWritesIsFreedByADrain(Design design) {
        RecordRing ring = design.ring();
        IntStream.range(0, 1000).forEach(i -> {
            Throwable unused = catchThrowable(() -> ring.write(Design.MAX_LENGTH, buffer -> {
                throw new IllegalStateException();
            }));
        });
        assertThat(drain(ring)).isEmpty();
        assertThat(ring.write(new byte[Design.MAX_LENGTH])).isTrue();
    }

    @Test
    void aLogringRefusesANestedWriteRatherThanWaitForReadersCallbacks() throws Exception {
        RecordRing.Builder builder = Design.LOGRING.builder();
        RecordRing ring = builder.memory(builder.minimumMemory()).build();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        IntStream.range(0, 4).forEach(number -> write(ring, number));
        List<Future<?>> readers = Stream.<Future<?>>generate(
                        () -> spawnUntilParked(() -> ring.drain(record -> gate.join(), 1)))
                .limit(4)
                .toList();
        join(List.of(spawn(() -> ring.write(
                0, outer -> ring.write(0, inner -> assertThat(write(ring, 9)).isFalse())))));
        gate.complete(null);
        join(readers);
    }

    @Test
    void aPageForgetsACommitBeforeItsGenerationComesRoundAgain() {
        Page page = new Page(0, 32);
        page.commit(16, true);
        for (long generation : new long[] {3L << 30, 1L << 32}) {
            page.casState(page.state(), Page.emptyState(generation));
            page.commit(0, true);
        }
        assertThat(page.isCommitted(1L << 32, 0)).isTrue();
        assertThat(page.isCommitted(1L << 32, 16)).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aReaderThatThrowsConsumesOnlyItsRecord(Design design) {
        RecordRing ring = design.ring();
        IntStream.range(0, 3).forEach(number -> write(ring, number));
        assertThatIllegalStateException()
                .isThrownBy(() -> ring.drain(
                        record -> {
                            throw new IllegalStateException();
                        },
                        ALL));
        assertThat(drain(ring)).containsExactly(1, 2);
    }

    @ParameterizedTest
    @EnumSource
    void aStalledWriterMakesNobodyWait(Design design) throws Exception {
        RecordRing ring = design.ring();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        byte[] stalled = new Stamp(0, 1).bytes();
        Future<?> writer = spawnUntilParked(() -> {
            write(ring, 0);
            ring.write(stalled.length, buffer -> {
                buffer.put(stalled, 0, 6);
                gate.join();
                buffer.put(stalled, 6, stalled.length - 6);
            });
        });
        assertThat(scan(ring, Direction.OLDEST_FIRST)).containsExactly(0);
        List<Integer> seen = drain(ring);
        assertThat(seen).containsExactly(0);
        join(spawn(4, other -> () -> IntStream.range(0, 1000).forEach(i -> write(ring, 2 + other * 1000 + i))));
        seen.addAll(drain(ring));
        assertThat(seen).doesNotContain(1);
        gate.complete(null);
        join(List.of(writer));
        seen.addAll(drain(ring));
        assertThat(seen).contains(1).doesNotHaveDuplicates();
        assertThat(seen.size() + ring.stats().lost()).isEqualTo(4002);
    }

    @ParameterizedTest
    @EnumSource
    void nestedWritesNeverTearTheOpenOne(Design design) {
        RecordRing ring = design.ring();
        byte[] outer = new Stamp(0, -1).bytes();
        ring.write(outer.length, buffer -> {
            buffer.put(outer);
            write(ring, 0);
            assertThat(scan(ring, Direction.OLDEST_FIRST))
                    .as("visible before the outermost commits")
                    .hasSize(design.mode == Mode.MPMC ? 1 : 0);
            IntStream.range(1, 1000).forEach(number -> write(ring, number));
        });
        assertThat(ring.stats().rejected() == 0).isEqualTo(design.overwrites());
        assertThat(write(ring, 1000) || !design.overwrites()).isTrue();
        List<Integer> seen = drain(ring);
        assertThat(seen.size() + ring.stats().lost()).isEqualTo(1002);
        assertThat(seen.contains(-1) || ring.stats().overwritten() > 0).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"FTRACE", "FTRACE_4_LANES", "LOGRING"})
    void stalledReadersNeverMakeAnOverwritingRingReject(Design design) throws Exception {
        RecordRing.Builder builder = design.builder();
        RecordRing ring = builder.memory(builder.minimumMemory()).build();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        List<Future<?>> readers = new ArrayList<>();
        for (int reader = 0; reader < 6; reader++) {
            write(ring, reader);
            readers.add(spawnUntilParked(() -> ring.drain(
                    record -> {
                        gate.join();
                        Stamp.read(record);
                    },
                    1)));
        }
        assertThat(IntStream.range(0, 2000).filter(number -> !write(ring, number)))
                .isEmpty();
        gate.complete(null);
        join(readers);
    }

    @ParameterizedTest
    @EnumSource(names = {"FTRACE_4_LANES", "FTRACE_REJECTING_4_LANES"})
    void lanesAreMergedInTimeOrder(Design design) throws Exception {
        RecordRing ring = design.ring();
        for (int number = 0; number < 60; number++) {
            int each = number;
            join(List.of(spawn(() -> write(ring, each))));
        }
        assertThat(scan(ring, Direction.OLDEST_FIRST)).hasSize(60).isSorted().isEqualTo(drain(ring));
    }

    /** The reader skips the merge for records that it has seen while the other lanes were empty. */
    @ParameterizedTest
    @EnumSource
    void runsOfOneLaneAreMergedInTimeOrderBetweenDrains(Design design) throws Exception {
        RecordRing ring = design.ring(1 << 20, 200);
        Random random = new Random(1);
        List<Integer> numbers = new ArrayList<>();
        int written = 0;
        for (int round = 0; round < 150; round++) {
            int from = written;
            int to = written += random.nextInt(20);
            join(List.of(spawn(() -> IntStream.range(from, to).forEach(number -> write(ring, number)))));
            ring.drain(record -> numbers.add(Stamp.read(record).number()), random.nextInt(24));
        }
        numbers.addAll(drain(ring));
        assertThat(numbers).isEqualTo(IntStream.range(0, written).boxed().toList());
    }

    /** Readers also look again by a timer, so a missing signal would only make them late, and no wait would hang. */
    @ParameterizedTest
    @EnumSource
    void everyCommitSignalsTheReaders(Design design) {
        ByteRing ring = (ByteRing) design.ring();
        List<Integer> readable = new ArrayList<>();
        ring.arrivals().watch(() -> readable.add(ring.scan(Direction.OLDEST_FIRST, record -> true)));
        write(ring, 0);
        ring.write(0, buffer -> {});
        assertThat(readable).containsExactly(1, 2);
    }

    @ParameterizedTest
    @EnumSource
    void clearsAndCloses(Design design) {
        RecordRing ring = design.ring();
        write(ring, 0);
        assertThat(ring.clear()).isEqualTo(1);
        write(ring, 1);
        ring.close();
        assertThat(write(ring, 2)).isFalse();
        assertThat(drain(ring)).containsExactly(1);
        assertThat(ring.stats()).isEqualTo(new RingStats(design.lanes * 9_001L, 0, 1, 0, 2, 1, 1, 0, 1));
    }

    @Test
    void aReaderMayNotDrainTheRecordFromUnderItself() {
        RecordRing ring = Design.KFIFO.ring();
        write(ring, 0);
        ring.drain(
                record -> assertThatIllegalStateException()
                        .isThrownBy(ring::clear)
                        .withMessageContaining("in place"),
                1);
        assertThat(ring.stats().consumed()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void takesItsMemoryOnceAndThenAllocatesNothing(Design design) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        RecordRing ring = design.builder().memory(16 << 20).build();
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(17 << 20);
        byte[] record = new byte[64];
        Consumer<ByteBuffer> reader = buffer -> {};
        before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 500_000; i++) {
            ring.write(record);
            ring.drain(reader, 1);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes for half a million records")
                .isLessThan(500_000);
    }

    /** A kfifo ring of this size frees room in batches. A reader that writes to a full one must not notice. */
    @ParameterizedTest
    @CsvSource({"KFIFO, true", "KFIFO, false", "LOGRING_REJECTING, true", "LOGRING_REJECTING, false"})
    void aReaderKeepsLittleRoomDuringADrainAndNoneAfterIt(Design design, boolean beginsFull) {
        RecordRing ring = design.ring(1 << 18, 60);
        int full = fill(ring);
        int[] room = {ring.drain(record -> {}, beginsFull ? 0 : full / 4)};
        int[] read = {0};
        assertThatIllegalStateException()
                .isThrownBy(() -> ring.drain(
                        record -> {
                            room[0] -= fill(ring);
                            assertThat(room[0]++).isBetween(0, beginsFull ? 0 : full / 64);
                            if (++read[0] == 1001) {
                                throw new IllegalStateException();
                            }
                        },
                        ALL));
        assertThat(fill(ring)).isEqualTo(room[0]);
    }

    @ParameterizedTest
    @EnumSource(names = {"KFIFO", "LOGRING_REJECTING"})
    void aSlowReaderFreesRoomForOtherThreadsAsItGoes(Design design) {
        RecordRing ring = design.ring(1 << 18, 60);
        int full = fill(ring);
        int[] room = {0};
        ring.drain(
                record -> {
                    room[0] -= CompletableFuture.supplyAsync(() -> fill(ring)).join();
                    assertThat(room[0]++).isBetween(0, full / 64);
                },
                200);
        assertThat(fill(ring)).isPositive().isEqualTo(room[0]);
    }

    private static int fill(RecordRing ring) {
        int written = 0;
        while (ring.write(new byte[60])) {
            written++;
        }
        return written;
    }

    @ParameterizedTest
    @EnumSource
    void noRecordIsTornDoubledOrUncountedUnderContention(Design design) throws Exception {
        contend(design.ring());
        contend(design.ring(100_003, Design.MAX_LENGTH));
    }

    private static void contend(RecordRing ring) throws Exception {
        int writers = 6;
        int each = 15_000;
        AtomicIntegerArray fates = new AtomicIntegerArray(writers * each);
        AtomicBoolean writing = new AtomicBoolean(true);
        List<Future<?>> readers = spawn(2, reader -> () -> {
            Consumer<Stamp> sink = inWriterOrder(writers)
                    .andThen(stamp -> fates.incrementAndGet(stamp.writer() * each + stamp.number()));
            while (writing.get() || ring.stats().size() > 0) {
                ring.drain(record -> sink.accept(Stamp.read(record)), 20);
                giveWay();
            }
        });
        Future<?> scanner = spawn(() -> {
            for (RingStats before = ring.stats(); writing.get(); giveWay()) {
                Consumer<Stamp> order = inWriterOrder(writers);
                ring.scan(Direction.OLDEST_FIRST, record -> {
                    order.accept(Stamp.read(record));
                    return true;
                });
                ring.scan(Direction.NEWEST_FIRST, record -> Stamp.read(record).writer() < writers);
                RingStats now = ring.stats();
                assertMonotonic(before, now);
                before = now;
            }
        });
        join(spawn(writers, writer -> () -> {
            for (int number = 0; number < each; number++) {
                if (!ring.write(new Stamp(writer, number).bytes())) {
                    fates.incrementAndGet(writer * each + number);
                }
                if (number % 37 == 0) {
                    giveWay();
                }
            }
        }));
        writing.set(false);
        join(readers);
        join(List.of(scanner));

        RingStats stats = ring.stats();
        assertThat(IntStream.range(0, fates.length()).filter(i -> fates.get(i) > 1))
                .isEmpty();
        assertThat(IntStream.range(0, fates.length())
                        .filter(i -> fates.get(i) == 0)
                        .count())
                .isEqualTo(stats.overwritten());
        assertThat(stats.offered()).isEqualTo(fates.length());
        assertBalanced(stats);
    }

    private static Consumer<Stamp> inWriterOrder(int writers) {
        int[] next = new int[writers];
        return stamp -> {
            assertThat(stamp.number()).isGreaterThanOrEqualTo(next[stamp.writer()]);
            next[stamp.writer()] = stamp.number() + 1;
        };
    }

    private static boolean write(RecordRing ring, int number) {
        return ring.write(new Stamp(0, number).bytes());
    }

    private static List<Integer> drain(RecordRing ring) {
        List<Integer> numbers = new ArrayList<>();
        ring.drain(record -> numbers.add(Stamp.read(record).number()), ALL);
        return numbers;
    }

    private static List<Integer> scan(RecordRing ring, Direction direction) {
        List<Integer> numbers = new ArrayList<>();
        ring.scan(direction, record -> numbers.add(Stamp.read(record).number()));
        return numbers;
    }
}
