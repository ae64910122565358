package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import org.jspecify.annotations.Nullable;

/**
 * One property of a ring, or of the defaults.
 *
 * @param ring the ring's name, or null for a default
 * @param group the name of a journal's group, or null for a key of the whole ring
 * @param key the key below the ring, in its canonical spelling; for a group, as {@link GroupKey} has it
 * @param value the text, trimmed, with placeholders resolved; empty to unset the key
 * @param origin where it was written, if that is known
 */
record Setting(
        @Nullable String ring,
        @Nullable String group,
        String key,
        String value,
        @Nullable Object origin) {

    static final String UNRESOLVED = "has a placeholder that no property or variable defines";
    static final String DEFINE_IT = "Define it, or give a default, as in ${key:default}.";

    /** As it stands below the ring's name. */
    String written() {
        return group == null ? key : new GroupKey(group, key).written();
    }

    String property() {
        String full = ring == null ? "ringbuffer.defaults." + written() : RingNames.property(ring, written());
        return written().isEmpty() ? full.substring(0, full.length() - 1) : full;
    }

    /** {@code problem} continues the sentence that starts with the key and its value. */
    RingConfigurationException refuse(String problem, String fix) {
        if (hasPlaceholder()) {
            return new RingConfigurationException(describe(problem + ": it " + UNRESOLVED), DEFINE_IT + " " + fix);
        }
        boolean quoted = value.matches("\".*\"|'.*'");
        return new RingConfigurationException(describe(problem), (quoted ? "Leave out the quotes. " : "") + fix);
    }

    /** Whether resolving has left one, because its property does not exist. */
    boolean hasPlaceholder() {
        return value.contains("${");
    }

    String describe(String problem) {
        String subject = ring == null ? "" : "Ring '" + ring + "': ";
        String where = origin == null ? "" : " (" + origin + ")";
        return "%s%s=%s%s %s."
                .formatted(subject, property(), value, where, problem)
                .replaceAll("\\p{Cntrl}", " ");
    }
}
