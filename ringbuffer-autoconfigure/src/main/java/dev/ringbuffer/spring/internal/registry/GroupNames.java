package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.internal.Groups;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The groups that a ring's annotated listeners name, and whether the ring and its properties go with those. */
final class GroupNames {

    private static final Log log = LogFactory.getLog(GroupNames.class);

    private final ManagedRing ring;
    private final boolean isJournal;

    /** By the uniform names, as the listeners spell them. */
    private final Map<String, String> named = new ConcurrentSkipListMap<>();

    GroupNames(ManagedRing ring, boolean isJournal) {
        this.ring = ring;
        this.isJournal = isJournal;
    }

    /** An annotation that names no group has an empty one. */
    static String orDefault(String name) {
        return name.isEmpty() || isDefault(name) ? Groups.DEFAULT : name;
    }

    private static boolean isDefault(String name) {
        return RingNames.uniform(name).equals(Groups.DEFAULT);
    }

    /** In the same order after each start. */
    List<String> all() {
        return List.copyOf(named.values());
    }

    /** As its listeners have it. */
    String spell(String name) {
        return orDefault(named.getOrDefault(RingNames.uniform(name), name));
    }

    void add(String name, String user) {
        if (!name.isEmpty() && !isJournal && !ring.isMock()) {
            throw ring.refuse(
                    user, "is in the group '%s', but only a journal has groups".formatted(name), howToMakeAJournal());
        }
        String own = orDefault(name);
        String known = named.putIfAbsent(RingNames.uniform(own), own);
        if (known != null && RingNames.clashInFull(known, own)) {
            throw ring.refuse(
                    user,
                    "is in the group '%s', which would be one with '%s', since names are compared by their letters and digits alone"
                            .formatted(name, known),
                    "Make their letters or digits differ. If they are one group, spell it one way.");
        }
    }

    /** Refuses keys for a group that does not exist. The default one may, though no annotation names it. */
    void check(GroupSettings keys, boolean hasDefault) {
        if (!isJournal) {
            throw keys.refusal().apply("is for a group, which only a journal has", howToMakeAJournal());
        } else if (!exists(keys.name(), hasDefault)) {
            throw keys.refusal().apply("is for a group that no listener is in", howToFix(keys.name()));
        }
        for (String leader : keys.after()) {
            if (!exists(leader, hasDefault)) {
                throw keys.refusal()
                        .apply("names '%s', a group that no listener is in".formatted(leader), howToFix(leader));
            }
        }
    }

    /**
     * People take {@code groups.default} for the defaults of all groups. A created ring is spared its model's warning.
     */
    void doubt(Group unnamed) {
        boolean tuned = unnamed.settings().writtenAs().keySet().stream()
                .anyMatch(key -> key.matches("consumer\\.(?!auto-start).*"));
        if (tuned
                && !named.isEmpty()
                && !unnamed.drainer().hasListeners()
                && !ring.settings().isForwarded()
                && ring.copies().model.equals(ring.name())) {
            log.warn(
                    ("Ring '%s' has keys under groups.default, which make a group of that name, but no listener is in it."
                                    + " Unless the application reads that group, it holds every event back. Keys for all groups go under consumer.")
                            .formatted(ring.name()));
        }
    }

    private boolean exists(String name, boolean hasDefault) {
        return named.containsKey(RingNames.uniform(name)) || (hasDefault && isDefault(name));
    }

    private String howToFix(String group) {
        return "Add group = \"%s\" to a @RingListener of the ring, or change the key. The listeners' groups are %s."
                .formatted(group, named.values());
    }

    private String howToMakeAJournal() {
        return "Add %s=true. For a ring that is a @Bean, use Journal.builder instead."
                .formatted(RingNames.property(ring.name(), "journal.enabled"));
    }
}
