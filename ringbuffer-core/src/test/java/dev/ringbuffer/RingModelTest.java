package dev.ringbuffer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random calls, checked one by one against a plain deque. */
class RingModelTest {

    private final Deque<Integer> model = new ArrayDeque<>();
    private final List<Integer> evicted = new ArrayList<>();
    private final List<Integer> expectedEvictions = new ArrayList<>();
    private long accepted;
    private long rejected;
    private long consumed;
    private long overwritten;
    private long discarded;

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#withCapacities")
    void behavesLikeABoundedDeque(Variant variant, int capacity) {
        Ring<Integer> ring = variant.ring(capacity, evicted::add);
        Random random = new Random(capacity);
        for (int step = 0; step < 12_000; step++) {
            boolean filling = step / 3000 % 2 == 0;
            int dice = random.nextInt(1000);
            if (dice < (filling ? 850 : 300)) {
                offer(ring, step, variant.overwrites());
            } else if (dice < 940) {
                consumed += model.isEmpty() ? 0 : 1;
                assertThat(ring.poll()).isEqualTo(model.poll());
            } else if (dice < 980) {
                drain(ring, random.nextInt(6));
            } else if (dice < 998 || filling) {
                assertThat(ring.snapshot()).isEqualTo(List.copyOf(model));
                assertThat(ring.asQueue().peek()).isEqualTo(model.peek());
            } else {
                assertThat(ring.clear()).isEqualTo(model.size());
                discarded += model.size();
                expectedEvictions.addAll(model);
                model.clear();
            }
            RingStats stats = ring.stats();
            assertThat(stats)
                    .isEqualTo(new RingStats(
                            capacity,
                            model.size(),
                            stats.peakSize(),
                            (double) model.size() / capacity,
                            accepted,
                            rejected,
                            consumed,
                            overwritten,
                            discarded));
        }
        assertThat(evicted).isEqualTo(variant.isJournal() ? List.of() : expectedEvictions);
        assertThat(rejected + overwritten).isPositive();
        assertThat(ring.stats().peakSize()).isEqualTo(capacity);
    }

    private void offer(Ring<Integer> ring, int event, boolean overwrites) {
        if (overwrites && model.size() == ring.capacity()) {
            expectedEvictions.add(model.remove());
            overwritten++;
        }
        boolean fits = model.size() < ring.capacity();
        assertThat(ring.offer(event)).isEqualTo(fits);
        if (fits) {
            model.add(event);
            accepted++;
        } else {
            rejected++;
        }
    }

    private void drain(Ring<Integer> ring, int limit) {
        int expected = Math.min(limit, model.size());
        assertThat(ring.drain(event -> assertThat(event).isEqualTo(model.remove()), limit))
                .isEqualTo(expected);
        consumed += expected;
    }
}
