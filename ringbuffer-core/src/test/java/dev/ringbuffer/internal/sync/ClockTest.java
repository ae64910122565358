package dev.ringbuffer.internal.sync;

import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClockTest {

    @Test
    void aKeptReadingIsNeverAheadAndIsDroppedWithoutHelp() {
        long kept = keepOne();
        assertThat(System.nanoTime() - kept).isPositive();
        eventually(() -> Clock.rough() - kept > 0);
    }

    @Test
    void theTimerThreadEndsWhenCallersCalmDown() {
        keepOne();
        assertThat(timerRuns()).isTrue();
        eventually(() -> !timerRuns());
        long before = System.nanoTime();
        assertThat(Clock.rough() - before).isNotNegative();
    }

    /** Reads until the clock gives a time from before the call. */
    private static long keepOne() {
        while (true) {
            long before = System.nanoTime();
            long rough = Clock.rough();
            if (rough - before < 0) {
                return rough;
            }
        }
    }

    private static boolean timerRuns() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("ringbuffer-clock"));
    }
}
