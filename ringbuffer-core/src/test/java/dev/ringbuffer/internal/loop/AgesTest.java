package dev.ringbuffer.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AgesTest {

    private static final long SECOND = 1_000_000_000;

    private final Ages ages = new Ages();

    @Test
    void anEventIsAsOldAsTheFirstLookThatFoundIt() {
        assertThat(ages.look(0, 0, 0)).isZero();
        assertThat(ages.look(0, 5, SECOND)).isZero();
        assertThat(ages.look(0, 6, 10 * SECOND)).isEqualTo(9 * SECOND);
        assertThat(ages.look(4, 6, 11 * SECOND)).isEqualTo(10 * SECOND);
        assertThat(ages.look(5, 6, 12 * SECOND)).isEqualTo(2 * SECOND);
        assertThat(ages.look(6, 6, 13 * SECOND)).isZero();
        assertThat(ages.look(6, 7, 99 * SECOND)).isZero();
    }

    @Test
    void aBacklogOfHoursStaysRightToAThousandthAndThenToASecondAgain() {
        int seconds = 20_000;
        for (int now = 0; now < seconds; now++) {
            assertThat(ages.look(0, now + 1, now * SECOND)).isEqualTo(now * SECOND);
        }
        for (int oldest = 0; oldest < seconds; oldest += 97) {
            long age = (seconds - oldest) * SECOND;
            assertThat(ages.look(oldest, seconds, seconds * SECOND)).isBetween(age - seconds * SECOND / 1000, age);
        }
        for (int now = seconds; now < seconds + 100; now++) {
            ages.look(seconds, now + 1, now * SECOND);
        }
        assertThat(ages.look(seconds + 50, seconds + 100, (seconds + 100) * SECOND))
                .isEqualTo(50 * SECOND);
    }
}
