package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.internal.config.KeyChecks;
import dev.ringbuffer.spring.internal.config.KeySection;
import java.time.Duration;

/** The {@code capture} keys: how annotations write to the ring. */
public class CaptureKeys implements KeySection {

    /** How long a capture waits for room before its event is rejected. */
    private Duration maxWait = Duration.ZERO;

    public Duration getMaxWait() {
        return maxWait;
    }

    public void setMaxWait(Duration maxWait) {
        this.maxWait = maxWait;
    }

    @Override
    public void check(KeyChecks checks) {
        checks.notNegative("capture.max-wait", maxWait);
    }
}
