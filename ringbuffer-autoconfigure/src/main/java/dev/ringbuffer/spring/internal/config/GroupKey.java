package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A key of one of a journal's groups.
 *
 * @param group the group's name, as it was written
 * @param key {@link #AFTER}, or the {@code consumer} key that it stands for; empty for the group's heading
 */
record GroupKey(String group, String key) {

    static final String HEADING = "groups";
    static final String AFTER = "after";

    private static final String CONSUMER = "consumer.";

    /** Whether these parts of a name, below a ring's, begin with the heading. */
    static boolean isUnderHeading(List<String> path) {
        return !path.isEmpty() && RingNames.uniform(path.get(0)).equals(HEADING);
    }

    /** Null if it is none. In a variable, the group's name may have several parts, and ends where a key begins. */
    static @Nullable GroupKey parse(List<String> path, boolean variable, RingKeys keys) {
        for (int start = 2; isUnderHeading(path) && start < path.size() && (variable || start == 2); start++) {
            String written = String.join(".", path.subList(start, path.size()));
            String key = RingNames.uniform(written).equals(AFTER) ? AFTER : consumerKey(written, keys);
            if (key != null) {
                return new GroupKey(String.join("-", path.subList(1, start)), key);
            }
        }
        return null;
    }

    /** People also repeat the heading, as in {@code groups.mail.consumer.max-attempts}. */
    private static @Nullable String consumerKey(String written, RingKeys keys) {
        String key = keys.canonical(RingNames.uniform(written).startsWith("consumer") ? written : CONSUMER + written);
        return key != null && key.startsWith(CONSUMER) ? key : null;
    }

    /** The keys of a group, as they stand below its name. */
    static List<String> all(RingKeys keys) {
        return Stream.concat(Stream.of(AFTER), keys.all().stream().filter(key -> key.startsWith(CONSUMER)))
                .map(GroupKey::belowTheName)
                .toList();
    }

    private static String belowTheName(String key) {
        return key.startsWith(CONSUMER) ? key.substring(CONSUMER.length()) : key;
    }

    /** As it stands below the ring's name. */
    String written() {
        return HEADING + "." + group + (key.isEmpty() ? "" : "." + belowTheName(key));
    }
}
