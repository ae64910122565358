package dev.ringbuffer.internal.sync;

import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class ClockTest {

    @Test
    void aKeptReadingIsNeverAheadAndIsDroppedWithoutHelp() {
        long kept = keepOne();
        eventually(() -> Clock.rough() - kept > 0);
    }

    @Test
    void theTimerThreadEndsWhenCallersCalmDown() {
        eventually(() -> {
            keepOne();
            return timerRuns();
        });
        eventually(() -> !timerRuns());
        long before = System.nanoTime();
        assertThat(Clock.rough() - before).isNotNegative();
    }

    /** Reads until the clock gives a time from before the call. */
    private static long keepOne() {
        for (int reading = 0; reading < 1_000_000; reading++) {
            long before = System.nanoTime();
            long rough = Clock.rough();
            if (rough - System.nanoTime() > 0) {
                throw new AssertionError("The rough time is ahead");
            } else if (rough - before < 0) {
                return rough;
            } else if (reading > 100_000 && rough - before > 2_000) {
                Assumptions.abort("This machine's clock is too slow to be read often");
            }
        }
        throw new AssertionError("No reading was kept");
    }

    private static boolean timerRuns() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("ringbuffer-clock"));
    }
}
