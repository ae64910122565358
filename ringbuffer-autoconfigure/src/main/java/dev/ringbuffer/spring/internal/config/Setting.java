package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import org.jspecify.annotations.Nullable;

/**
 * One property of a ring, or of the defaults.
 *
 * @param ring the ring's name, or null for a default
 * @param key the key below the ring, in its canonical spelling
 * @param value the text, trimmed, with placeholders resolved; empty to unset the key
 * @param origin where it was written, if that is known
 */
record Setting(
        @Nullable String ring,
        String key,
        String value,
        @Nullable Object origin) {

    String property() {
        return ring == null ? "ringbuffer.defaults." + key : RingNames.property(ring, key);
    }

    /** {@code problem} continues the sentence that starts with the key and its value. */
    RingConfigurationException refuse(String problem, String fix) {
        String subject = ring == null ? "" : "Ring '" + ring + "': ";
        String where = origin == null ? "" : " (" + origin + ")";
        return new RingConfigurationException(
                "%s%s=%s%s %s."
                        .formatted(subject, property(), value, where, problem)
                        .replaceAll("\\p{Cntrl}", " "),
                fix);
    }
}
