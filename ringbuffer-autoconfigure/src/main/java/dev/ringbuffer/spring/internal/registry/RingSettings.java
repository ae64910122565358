package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.spring.internal.expression.KeyExpression;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A ring's properties, checked and with defaults applied.
 *
 * @param type the class of the events; {@code Object} if any will do
 * @param exposeEvents whether the endpoint shows events
 * @param drain how the loops work
 * @param giveUpOn the errors that no retry can cure
 * @param key what events are ordered or conflated by
 * @param autoStart false if the loops start paused
 * @param groups by the uniform names, the groups that have keys of their own
 * @param isForwarded whether a listener without an annotation takes the events, as for Kafka
 * @param writtenAs the {@code consumer} keys that a group has set, with the keys that it has set them under
 * @param sections the values of all keys, for each feature to find its own
 */
public record RingSettings(
        Class<?> type,
        boolean exposeEvents,
        DrainSettings drain,
        List<Class<?>> giveUpOn,
        @Nullable KeyExpression key,
        boolean autoStart,
        Map<String, GroupSettings> groups,
        boolean isForwarded,
        Map<String, String> writtenAs,
        List<?> sections) {

    /** Whether a journal has that group even if no annotated listener is in it. */
    boolean needsDefaultGroup() {
        return isForwarded || groups.containsKey(Groups.DEFAULT);
    }

    /** The settings of one of the ring's groups. */
    public RingSettings ofGroup(String name) {
        GroupSettings own = groups.get(RingNames.uniform(name));
        return own == null ? this : own.settings();
    }

    /** The full name of the property that decides {@code key} here. */
    public String property(String ring, String key) {
        return RingNames.property(ring, writtenAs.getOrDefault(key, key));
    }

    /** The values of one section, such as those under {@code dump}. */
    public <K> K keys(Class<K> section) {
        return find(sections, section);
    }

    public static <K> K find(List<?> sections, Class<K> section) {
        return sections.stream()
                .filter(section::isInstance)
                .map(section::cast)
                .findFirst()
                .orElseThrow();
    }
}
