package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.spring.RingConfigurationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The groups of one ring. A plain ring has its one from the start. A journal's are made as listeners name them, and
 * until those are all known, the journal's own group {@code default} keeps every event for them.
 */
final class RingGroups {

    private final ManagedRing ring;

    /** Null unless the ring is a journal from a builder. */
    private final @Nullable Groups journal;

    /** Each after those that it comes after. */
    private final List<Group> groups = new CopyOnWriteArrayList<>();

    // Guarded by this. A watcher runs outside the lock, since it may start loops.
    private final List<Consumer<Group>> watchers = new ArrayList<>();

    /** By the uniform names, the groups that annotated listeners are in, as those spell them. */
    private final Map<String, String> named = new TreeMap<>();

    private boolean settled;
    private boolean held;
    private boolean paused;

    RingGroups(ManagedRing ring, NamedRing target) {
        this.ring = ring;
        this.journal = !ring.isMock() && target instanceof Groups many ? many : null;
        if (journal == null && !ring.isMock() && target instanceof Source source) {
            groups.add(new Group(Groups.DEFAULT, List.of(), source, ring.settings()));
        }
    }

    @Nullable
    Groups journal() {
        return journal;
    }

    List<Group> all() {
        return groups;
    }

    @Nullable
    Group find(String name) {
        String uniform = RingNames.uniform(name);
        return groups.stream()
                .filter(group -> RingNames.uniform(group.name()).equals(uniform))
                .findFirst()
                .orElse(null);
    }

    /** Shows it each group, now and as more are made. */
    void watch(Consumer<Group> watcher) {
        List<Group> known;
        synchronized (this) {
            watchers.add(watcher);
            known = List.copyOf(groups);
        }
        known.forEach(watcher);
    }

    synchronized boolean isSettled() {
        return settled;
    }

    /** Notes the group of the annotated listener that {@code user} describes, before any of them is added. */
    synchronized void expect(String name, String user) {
        if (settled && hasOnlyAnUnreadDefault() && find(name) == null) {
            throw ring.refuse(
                    user,
                    "was found only after start-up, when its events were already being kept for the group 'default'",
                    "Declare its bean by its class and not by an interface, or make it not lazy.");
        }
        String known = named.putIfAbsent(RingNames.uniform(name), name);
        if (known != null && RingNames.clashInFull(known, name)) {
            throw ring.refuse(
                    user,
                    "is in the group '%s', which would be one with '%s', since names are compared by their letters and digits alone"
                            .formatted(name, known),
                    "Make their letters or digits differ. If they are one group, spell it one way.");
        }
    }

    private boolean hasOnlyAnUnreadDefault() {
        return named.isEmpty() && !ring.settings().needsDefaultGroup() && !ring.hasListeners();
    }

    /** As {@link #open}, but makes all that are expected, so that their order is the same after each start. */
    Group openExpected(String name) {
        List<String> expected;
        synchronized (this) {
            expected = List.copyOf(named.keySet());
        }
        expected.forEach(this::open);
        return open(name);
    }

    /** The group of this name, which is made if the ring is a journal, with those that it comes after. */
    Group open(String name) {
        Group known = find(name);
        if (known != null) {
            return known;
        } else if (journal == null) {
            throw new RingConfigurationException(
                    "Ring '%s' is a %s, which cannot have listeners."
                            .formatted(ring.name(), ring.ring().getClass().getName()),
                    "Create it with its builder.");
        }
        GroupSettings own = ring.settings().groups().get(RingNames.uniform(name));
        List<String> after = own == null
                ? List.of()
                : own.after().stream()
                        .map(leader -> open(leader).name())
                        .distinct()
                        .toList();
        Group group;
        List<Consumer<Group>> toTell;
        synchronized (this) {
            if (find(name) != null) {
                return open(name);
            }
            String spelled = spell(name);
            group = new Group(
                    spelled,
                    after,
                    journal.join(spelled, after),
                    ring.settings().ofGroup(name));
            group.setHeld(held);
            if (paused) {
                group.drainer().pause();
            }
            groups.add(group);
            toTell = List.copyOf(watchers);
        }
        toTell.forEach(watcher -> watcher.accept(group));
        return group;
    }

    private String spell(String name) {
        return isDefault(name) ? Groups.DEFAULT : named.getOrDefault(RingNames.uniform(name), name);
    }

    private static boolean isDefault(String name) {
        return RingNames.uniform(name).equals(Groups.DEFAULT);
    }

    /** All annotated listeners are added: refuses keys for other groups, and decides whether there is a default one. */
    void settle() {
        ring.settings().groups().values().forEach(this::check);
        if (journal != null && (groups.isEmpty() || ring.settings().needsDefaultGroup())) {
            open(Groups.DEFAULT);
        }
        synchronized (this) {
            if (journal != null && !settled && find(Groups.DEFAULT) == null) {
                journal.dropDefault();
            }
            settled = true;
        }
    }

    private synchronized void check(GroupSettings keys) {
        if (journal == null) {
            throw keys.refusal().apply("is for a group, which only a journal has", howToMakeAJournal());
        } else if (!isDefault(keys.name()) && !named.containsKey(RingNames.uniform(keys.name()))) {
            throw keys.refusal().apply("is for a group that no listener is in", howToFix(keys.name()));
        }
        for (String leader : keys.after()) {
            boolean exists = named.containsKey(RingNames.uniform(leader))
                    || (isDefault(leader)
                            && (ring.settings().needsDefaultGroup()
                                    || open(leader).drainer().hasListeners()));
            if (!exists) {
                throw keys.refusal()
                        .apply("names '%s', a group that no listener is in".formatted(leader), howToFix(leader));
            }
        }
    }

    private String howToFix(String group) {
        return "Add group = \"%s\" to a @RingListener of the ring, or change the key. The listeners' groups are %s."
                .formatted(group, named.values());
    }

    String howToMakeAJournal() {
        return "Add %s=true. For a ring that is a @Bean, use Journal.builder instead."
                .formatted(RingNames.property(ring.name(), "journal.enabled"));
    }

    /** As {@link Group#setHeld}, also for the groups that are made meanwhile. */
    void setHeld(boolean held) {
        synchronized (this) {
            this.held = held;
        }
        groups.forEach(group -> group.setHeld(held));
    }

    /** Also for the groups that are made meanwhile. Followers go first, so that none takes what a leader finishes. */
    void setPaused(boolean paused) {
        if (journal == null) {
            open(Groups.DEFAULT); // fails for a ring that cannot have listeners
        }
        synchronized (this) {
            this.paused = paused;
        }
        for (int i = groups.size() - 1; i >= 0; i--) {
            if (paused) {
                groups.get(i).drainer().pause();
            } else {
                groups.get(i).drainer().resume();
            }
        }
    }
}
