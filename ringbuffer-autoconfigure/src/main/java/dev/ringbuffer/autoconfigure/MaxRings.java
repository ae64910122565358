package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.RingConfigurationException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Reads {@code ringbuffer.max-rings}. */
final class MaxRings {

    private static final String KEY = "ringbuffer.max-rings";

    private MaxRings() {}

    static int of(Environment environment) {
        String text = Binder.get(environment)
                .bind(KEY, String.class)
                .orElseGet(() -> "")
                .strip();
        if (text.isEmpty()) {
            return new RingBufferProperties().getMaxRings();
        } else if (!text.matches("\\d{1,9}")) {
            throw new RingConfigurationException(
                    "%s is '%s'.".formatted(KEY, text), "Use a whole number of 0 or more, without separators.");
        }
        return Integer.parseInt(text);
    }
}
