package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.registry.GroupSettings;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The properties of one group of a journal: its own keys over the ring's {@code consumer} keys. */
final class GroupDefinition {

    private final String name;
    private final List<String> after;
    private final RingDefinition merged;

    /** Stands for the group in errors. */
    private final Setting shown;

    GroupDefinition(
            String ring,
            Map<String, Setting> own,
            Map<String, Setting> ofRing,
            Map<String, Setting> defaults,
            RingKeys keys) {
        Setting leaders = own.get(GroupKey.AFTER);
        this.shown = leaders != null ? leaders : own.values().iterator().next();
        this.name = Objects.requireNonNull(shown.group());
        this.after = leaders == null ? List.of() : namesIn(leaders.value());
        Map<String, Setting> all = new LinkedHashMap<>(ofRing);
        all.putAll(own);
        all.keySet().removeAll(Set.of(GroupKey.AFTER, ""));
        this.merged = new RingDefinition(ring, all, Map.of(), defaults, keys);
    }

    /** A properties file may have the brackets and quotes of YAML. */
    private static List<String> namesIn(String list) {
        return Stream.of(list.split(","))
                .map(item -> item.replaceAll("^[\\s\\h\\[\"']+|[\\s\\h\\]\"']+$", ""))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** {@code groups} are all of the ring's, by their uniform names. */
    void checkForCycle(Map<String, GroupDefinition> groups) {
        checkForCycle(groups, List.of(this));
    }

    private static void checkForCycle(Map<String, GroupDefinition> groups, List<GroupDefinition> path) {
        GroupDefinition last = path.get(path.size() - 1);
        for (String name : last.after) {
            GroupDefinition leader = groups.get(RingNames.uniform(name));
            if (leader != null) {
                List<GroupDefinition> longer =
                        Stream.concat(path.stream(), Stream.of(leader)).toList();
                if (path.contains(leader)) {
                    String cycle = longer.stream()
                            .skip(path.indexOf(leader))
                            .map(group -> group.name)
                            .collect(Collectors.joining(" after "));
                    throw last.shown.refuse(
                            "closes a cycle: " + cycle, "Remove one of these, so that some group comes first.");
                }
                checkForCycle(groups, longer);
            }
        }
    }

    GroupSettings settings(boolean typed, boolean durable, @Nullable ClassLoader loader) {
        return new GroupSettings(name, after, merged.settings(typed, durable, loader), shown::refuse);
    }
}
