package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.RingConfigurationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The groups of one ring. A plain ring has its one from the start, or none if it did not come from a builder. A
 * journal's are made as listeners name them, and until those are all known, the journal's own group {@code default}
 * keeps every event for them.
 */
public final class RingGroups {

    private final ManagedRing ring;
    private final GroupNames names;

    /** Null unless the ring is a journal from a builder. */
    private final @Nullable Groups journal;

    private final List<Group> groups = new CopyOnWriteArrayList<>();

    // Guarded by this. A watcher runs outside the lock, since it may start loops.
    private final List<Consumer<Group>> watchers = new ArrayList<>();
    private boolean settled;
    private boolean held;
    private boolean paused;

    RingGroups(ManagedRing ring, NamedRing target) {
        this.ring = ring;
        this.journal = !ring.isMock() && target instanceof Groups many ? many : null;
        this.names = new GroupNames(ring, journal != null);
        if (journal == null && !ring.isMock() && target instanceof Source source) {
            groups.add(new Group(Groups.DEFAULT, List.of(), source, ring.settings()));
        }
    }

    /** Those so far, each after the ones that it comes after. */
    public List<Group> all() {
        return groups;
    }

    /** Shows it each group, also those that are made later, before they have a listener. */
    public void watch(Consumer<Group> watcher) {
        List<Group> known;
        synchronized (this) {
            watchers.add(watcher);
            known = List.copyOf(groups);
        }
        known.forEach(watcher);
    }

    /** Whether they are a journal's, which each have a name and a position of their own. */
    public boolean areNamed() {
        return journal != null;
    }

    /** Only if they {@link #areNamed}. */
    public GroupStats statsOf(Group group) {
        Groups.Standing standing = Objects.requireNonNull(journal).standingOf(group.name());
        return new GroupStats(
                standing.lag(),
                standing.missed(),
                standing.discarded(),
                standing.finishedEarlier(),
                standing.repeated(),
                Sums.of(group.drainer().stats(), ring.backlogOf(group)));
    }

    private @Nullable Group find(String name) {
        String uniform = RingNames.uniform(name);
        return groups.stream()
                .filter(group -> RingNames.uniform(group.name()).equals(uniform))
                .findFirst()
                .orElse(null);
    }

    /** For a name that a caller passed. */
    public Group get(String name) {
        Group found = find(name);
        if (found == null) {
            throw new IllegalArgumentException("Ring '%s' has no group '%s'. Its groups are %s"
                    .formatted(
                            ring.name(), name, groups.stream().map(Group::name).toList()));
        }
        return found;
    }

    boolean lackDefault() {
        return journal != null && !journal.hasDefault();
    }

    Group getDefault() {
        if (lackDefault()) {
            throw new IllegalStateException(
                    "Ring '%s' has no group 'default'. To give it one, set a key such as %s=true"
                            .formatted(ring.name(), RingNames.property(ring.name(), "groups.default.auto-start")));
        }
        return open(Groups.DEFAULT);
    }

    /**
     * Notes the group of the annotated listener that {@code user} describes, before any of those is added. The name is
     * empty if the annotation has none.
     */
    public synchronized void expect(String name, String user) {
        boolean onlyAnUnreadDefault = journal != null && settled && names.all().isEmpty() && !isDefaultWanted();
        if (onlyAnUnreadDefault && find(GroupNames.orDefault(name)) == null) {
            throw ring.refuse(
                    user,
                    "was found only after start-up, when its events were already being kept for the group 'default'",
                    "Declare its bean by its class and not by an interface, or make it not lazy.");
        }
        names.add(name, user);
    }

    private boolean isDefaultWanted() {
        Group known = find(Groups.DEFAULT);
        return ring.settings().needsDefaultGroup()
                || (known != null && known.drainer().hasListeners());
    }

    /** The group of a listener that is {@link #expect}ed. It makes all those, so that their order is always the same. */
    public Group openExpected(String name) {
        names.all().forEach(this::open);
        return open(GroupNames.orDefault(name));
    }

    /** The group of this name, which is made if the ring is a journal, with those that it comes after. */
    private Group open(String name) {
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
        List<Group> leaders = own == null
                ? List.of()
                : own.after().stream().map(this::open).distinct().toList();
        Group group;
        List<Consumer<Group>> toTell;
        synchronized (this) {
            if (find(name) != null) {
                return get(name);
            }
            String spelled = names.spell(name);
            Source source =
                    journal.join(spelled, leaders.stream().map(Group::name).toList());
            group = new Group(spelled, leaders, source, ring.settings().ofGroup(name));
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

    /** All annotated listeners are added: refuses keys for other groups, and decides whether there is a default one. */
    public void settle() {
        ring.settings().groups().values().forEach(keys -> names.check(keys, isDefaultWanted()));
        if (journal != null && (groups.isEmpty() || isDefaultWanted())) {
            names.doubt(open(Groups.DEFAULT));
        }
        synchronized (this) {
            if (journal != null && !settled && find(Groups.DEFAULT) == null) {
                journal.dropDefault();
            }
            if (journal != null) {
                journal.settle();
            }
            settled = true;
        }
    }

    /** As {@link Group#setHeld}, also for the groups that are made meanwhile. */
    void setHeld(boolean held) {
        synchronized (this) {
            this.held = held;
        }
        groups.forEach(group -> group.setHeld(held));
    }

    /** Also for the groups that are made meanwhile. */
    public void setPaused(boolean paused) {
        if (journal == null) {
            open(Groups.DEFAULT); // fails for a ring that cannot have listeners
        }
        synchronized (this) {
            this.paused = paused;
        }
        groups.forEach(group -> group.setPaused(paused));
    }
}
