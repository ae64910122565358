package dev.ringbuffer.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneClockTest {

    private final AtomicLong nanos = new AtomicLong(-5);
    private final AtomicLong readings = new AtomicLong();
    private final Map<Long, Runnable> afterReading = new HashMap<>();
    private final LaneClock clock = new LaneClock(() -> {
        long now = nanos.get();
        afterReading.getOrDefault(readings.incrementAndGet(), () -> {}).run();
        return now;
    });

    private long nowAfter(long passed, int lane) {
        nanos.addAndGet(passed);
        return clock.now(lane);
    }

    @Test
    void aLaneThatWritesAloneStopsReadingTheClockUntilAnotherWrites() {
        nowAfter(LaneClock.LEASES_APART_NANOS, 127);
        readings.set(0);
        long leased = nowAfter(10, 127);
        assertThat(IntStream.range(0, 100).mapToLong(i -> nowAfter(10, 127))).containsOnly(leased);
        assertThat(readings).hasValue(0);

        long other = nowAfter(10, 0);
        assertThat(other).isGreaterThan(leased).isLessThan(nowAfter(10, 127));
    }

    @Test
    void aLeaseComesAfterWhatBeganInTheSameTickOfACoarseClock() {
        long first = nowAfter(LaneClock.LEASES_APART_NANOS, 1);
        assertThat(nowAfter(1000, 1)).isGreaterThan(first);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWriterThatStallsWithAReadingLeasesNoOldTime(boolean twice) {
        nowAfter(LaneClock.LEASES_APART_NANOS, 2);
        AtomicLong other = new AtomicLong();
        afterReading.put(readings.get() + 1, () -> other.set(nowAfter(10, 1))); // ends the lease of lane 2
        if (twice) {
            afterReading.put(readings.get() + 3, () -> other.set(nowAfter(10, 1)));
        }
        nowAfter(LaneClock.LEASES_APART_NANOS, 0);
        assertThat(other).hasPositiveValue().hasValueLessThan(nowAfter(10, 0));
    }

    @Test
    void keepsTheOrderForLongerThanALeaseCanTell() {
        long last = 0;
        for (int call = 0; call < 60; call++) {
            long now = nowAfter(1L << 52, call / 2 % 2);
            assertThat(now).isGreaterThan(call % 2 == 0 ? last : last - 1);
            last = now;
        }
    }
}
