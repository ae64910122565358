package dev.ringbuffer.records;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static org.assertj.core.api.Assertions.assertThat;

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
}
