package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.expression.KeyExpression;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses one ring's keys, with the place where each was written. A key that nobody set is never refused. */
public final class KeyChecks {

    final RingDefinition ring;

    private final Set<String> own;

    /** The keys of the ring and of the defaults, with those that were emptied. */
    private final Set<String> mentioned;

    private final Map<String, Setting> merged;

    KeyChecks(RingDefinition ring, Set<String> own, Set<String> mentioned, Map<String, Setting> merged) {
        this.mentioned = mentioned;
        this.ring = ring;
        this.own = own;
        this.merged = merged;
    }

    Set<String> ownKeys() {
        return own;
    }

    /** Whether the ring or the defaults have this key, if only with an empty value. */
    boolean mentions(String key) {
        return mentioned.contains(key);
    }

    public void range(String key, long value, long min, long max) {
        that(key, value >= min && value <= max, "is out of range", "Use a value from %s to %s.".formatted(min, max));
    }

    public void notNegative(String key, Duration value) {
        that(key, !value.isNegative(), "is out of range", "Use a duration of 0 or more.");
    }

    /**
     * The ring's own keys under the heading of {@code main} do nothing without it, which is a mistake unless it was
     * emptied to switch them off.
     */
    public void sectionNeeds(String main) {
        String heading = RingKeys.headingOf(main);
        for (String key : own) {
            if (key.startsWith(heading)) {
                that(key, mentioned.contains(main), "does nothing without " + main, "Set that too, or remove it.");
            }
        }
    }

    /** For SpEL that gives an event's key, if there is any. */
    void keyExpression(String key, @Nullable String source) {
        String flaw = source == null ? null : KeyExpression.flawOf(source);
        that(
                key,
                flaw == null,
                String.valueOf(flaw),
                "Use a SpEL expression with the event as its root, such as deviceId.");
    }

    /** A default that does not apply is skipped; the ring's own key is a mistake. */
    public void forbid(String key, String problem, String fix) {
        that(key, !own.contains(key), problem, fix);
    }

    /** {@code problem} continues the sentence that starts with the key and its value. */
    public void that(String key, boolean holds, String problem, String fix) {
        Setting setting = merged.get(key);
        if (!holds && setting != null) {
            throw setting.refuse(problem, fix);
        }
    }
}
