package dev.ringbuffer.records;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import dev.ringbuffer.Support;
import dev.ringbuffer.internal.Salvage;
import dev.ringbuffer.records.RecordRing.Direction;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OpenWriteAndScanTest {

    private static boolean write(RecordRing ring, int number) {
        return ring.write(ByteBuffer.allocate(4 + number % 100).putInt(number).array());
    }

    @ParameterizedTest
    @EnumSource
    void whatAnOpenWriteHidesCanBeSavedAndIsCountedOnce(Design design) throws Exception {
        RecordRing ring = design.ring(1 << 18, 200);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Future<?> open = Support.spawnUntilParked(() -> ring.write(50, record -> {
            IntStream.range(0, 100).forEach(number -> write(ring, number)); // in the open write's lane
            gate.join();
        }));
        ring.close();

        List<Integer> saved = new ArrayList<>();
        if (ring instanceof Salvage hidden) {
            hidden.salvage(record -> saved.add(record.getInt()));
        } else {
            ring.scan(Direction.OLDEST_FIRST, record -> saved.add(record.getInt()));
        }
        assertThat(saved).isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(ring.clear()).isEqualTo(ring.stats().accepted());
        assertThat(ring.stats().size()).isZero();
        assertBalanced(ring.stats());

        gate.complete(null);
        join(List.of(open));
        assertThat(ring.drain(record -> {}, 200) + ring.clear()).isZero();
        assertThat(ring.stats().discarded()).isEqualTo(101);
        assertBalanced(ring.stats());
    }

    @ParameterizedTest
    @EnumSource
    void aShortScanCopiesLittleAndALongOneMissesNothing(Design design) {
        RecordRing ring = design.ring(32 << 20, 200);
        int records = 100_000;
        assertThat(IntStream.range(0, records).allMatch(number -> write(ring, number)))
                .isTrue();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (Direction direction : Direction.values()) {
            int[] next = {direction == Direction.OLDEST_FIRST ? 0 : records - 1};
            int step = direction == Direction.OLDEST_FIRST ? 1 : -1;
            assertThat(ring.scan(direction, record -> record.getInt() == (next[0] += step) - step))
                    .isEqualTo(records);

            long before = threads.getCurrentThreadAllocatedBytes();
            assertThat(ring.scan(direction, record -> false)).isEqualTo(1);
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(500_000);
        }
    }

    /** Its writer has reserved, and has yet to store its header over that of the last lap. */
    @Test
    void aLastDumpDoesNotTakeAnOldHeaderForThatOfAnOpenWrite() {
        ByteRing ring = (ByteRing) Design.FTRACE.ring();
        byte[] record = new byte[60];
        IntStream.range(0, 1000).forEach(i -> ring.write(record));
        byte[] lastLap = ring.bytes.clone();
        int offset = ByteRing.offsetOf(ring.reserve(record.length));
        ring.write(new byte[] {1});
        assertThat(isSalvagedLast(ring, 1)).isTrue();

        System.arraycopy(lastLap, offset - Integer.BYTES, ring.bytes, offset - Integer.BYTES, Integer.BYTES);
        assertThat(isSalvagedLast(ring, 1)).isFalse();
    }

    /** Stale bytes look like two headers, and cut the open record and the next at another place. */
    @Test
    void aDumpOfALiveRingTrustsNoHeaderOfAnOpenWrite() {
        ByteRing ring = (ByteRing) Design.FTRACE.ring();
        int offset = ByteRing.offsetOf(ring.reserve(28));
        ring.write(new byte[12]);
        int header = Bytes.getInt(ring.bytes, offset - Integer.BYTES) - 28;
        Bytes.putInt(ring.bytes, offset - Integer.BYTES, header + 12);
        Bytes.putInt(ring.bytes, offset + 12, header + 28);

        List<Integer> lengths = new ArrayList<>();
        ((Salvage) ring).scanPastOpenWrites(record -> lengths.add(record.remaining()));
        assertThat(lengths).isEmpty();
        assertThat(isSalvagedLast(ring, 28)).as("these bytes fool the check").isTrue();
    }

    private static boolean isSalvagedLast(ByteRing ring, int length) {
        List<Integer> lengths = new ArrayList<>();
        ((Salvage) ring).salvage(record -> lengths.add(record.remaining()));
        return lengths.get(lengths.size() - 1) == length;
    }

    @Test
    void aLaneThatAnOpenWriteHidIsMergedAsSoonAsItCommits() throws Exception {
        RecordRing lanes = Design.FTRACE_4_LANES.ring(1 << 20, 200);
        List<Integer> numbers = new ArrayList<>();
        Runnable later = () -> IntStream.range(0, 10).forEach(number -> lanes.write(new byte[2]));
        Thread other = Stream.generate(() -> new Thread(later))
                .filter(thread -> (thread.getId() - Thread.currentThread().getId()) % 4 != 0)
                .findFirst()
                .orElseThrow();
        lanes.write(0, open -> {
            lanes.write(new byte[1]);
            other.start();
            await().until(() -> !other.isAlive());
            lanes.drain(record -> numbers.add(record.remaining()), 1);
        });
        lanes.drain(record -> numbers.add(record.remaining()), 3);
        assertThat(numbers).containsExactly(2, 0, 1, 2);
    }
}
