package dev.ringbuffer.records;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every entry stays in use, whichever way it goes between the order, the free ring and the spares. */
class LogringTest {

    private static final int LENGTH = 8;
    private static final int COST = LENGTH + 12;

    private static ByteRing ring(Design design, int entries) {
        return (ByteRing) design.ring(entries * COST, LENGTH);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGRING", "LOGRING_REJECTING"})
    void writersGoThroughTheStoreFromEndToEnd(Design design) {
        ByteRing ring = ring(design, 1000);
        Random random = new Random(1);
        List<Integer> offsets = new ArrayList<>();
        while (offsets.size() < 20_000) {
            long ticket = ring.reserve(LENGTH);
            if (ticket != ByteRing.NO_ROOM) {
                offsets.add(ByteRing.offsetOf(ticket));
                ring.commit(ticket, LENGTH, true);
            }
            ring.drain(record -> {}, random.nextInt(300) == 0 ? random.nextInt(600) : 0);
        }
        List<Integer> lap = offsets.subList(0, 1000);
        assertThat(lap).isSorted();
        assertThat(IntStream.range(0, offsets.size()))
                .allMatch(i -> offsets.get(i).equals(lap.get(i % 1000)));
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGRING", "LOGRING_REJECTING"})
    void roomIsExactForAnyOrderOfOpenWritesFailuresAndReads(Design design) {
        for (int entries : new int[] {4, 7, 8}) {
            ByteRing ring = ring(design, entries);
            Random random = new Random(entries);
            List<Long> open = new ArrayList<>();
            Deque<Integer> model = new ArrayDeque<>();
            for (int number = 0; number < 20_000; number++) {
                int choice = random.nextInt(8);
                if (choice < 3) {
                    boolean room =
                            open.size() + model.size() < entries || (design.overwrites() && model.poll() != null);
                    long ticket = ring.reserve(LENGTH);
                    assertThat(ticket != ByteRing.NO_ROOM).isEqualTo(room);
                    if (room) {
                        open.add(ticket);
                    }
                } else if (choice < 7 && !open.isEmpty()) {
                    long ticket = open.remove(random.nextInt(open.size()));
                    Bytes.putInt(ring.bytes, ByteRing.offsetOf(ticket), number);
                    ring.commit(ticket, LENGTH, choice > 3 && model.add(number));
                } else if (choice == 7) {
                    int waiting = Math.min(2, model.size());
                    assertThat(ring.drain(
                                    record -> assertThat(Bytes.getInt(ring.bytes, record.position()))
                                            .isEqualTo(model.remove()),
                                    2))
                            .isEqualTo(waiting);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGRING", "LOGRING_REJECTING"})
    void noEntryIsLostOrDoubledWhenWritersFailUnderContention(Design design) throws Exception {
        ByteRing ring = ring(design, 7);
        IllegalStateException failure = new IllegalStateException();
        join(spawn(4, thread -> () -> {
            Random random = new Random(thread);
            for (int i = 0; i < 100_000; i++) {
                try {
                    ring.write(LENGTH, buffer -> {
                        if (random.nextInt(3) == 0) {
                            throw failure;
                        }
                    });
                } catch (IllegalStateException e) {
                    ring.drain(record -> {}, random.nextInt(5));
                }
            }
        }));
        ring.clear();
        assertThat(ring.stats().size()).isZero();
        assertBalanced(ring.stats());
        assertThat(IntStream.range(0, 7).mapToObj(i -> ring.reserve(LENGTH)))
                .doesNotHaveDuplicates()
                .doesNotContain(ByteRing.NO_ROOM);
        assertThat(ring.reserve(LENGTH)).isEqualTo(ByteRing.NO_ROOM);
    }
}
