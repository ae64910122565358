package dev.ringbuffer.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneClockTest {

    private final AtomicLong nanos = new AtomicLong(-5);
    private final AtomicLong readings = new AtomicLong();
    private final LaneClock clock = new LaneClock(() -> {
        readings.incrementAndGet();
        return nanos.get();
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
