package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;

/**
 * One wait for listeners to finish what their rings have accepted. It goes in rounds: the first covers every ring, and
 * each later one the rings that listeners of the round before wrote to. So chains of any length finish, while writers
 * elsewhere in the application cannot keep a flush going.
 */
public final class Flush {

    private static final long FIRST_POLL_NANOS = 20_000;
    private static final long LAST_POLL_NANOS = 1_000_000;

    private final List<LoopGroup> groups;
    private final long start;
    private final ToLongFunction<LoopGroup> timeout;

    /** By a group's control state, the groups that its listeners have written to since it last finished a round. */
    private final Map<Control, Set<LoopGroup>> fed = new HashMap<>();

    private Flush(Collection<LoopGroup> groups, long start, ToLongFunction<LoopGroup> timeout) {
        this.groups = List.copyOf(groups);
        this.start = start;
        this.timeout = timeout;
        groups.forEach(group -> fed.put(group.control, ConcurrentHashMap.newKeySet()));
    }

    /** Waits for each group until {@code timeout} nanoseconds after {@code start}. Returns whether all finished. */
    public static boolean run(Collection<LoopGroup> groups, long start, ToLongFunction<LoopGroup> timeout) {
        return new Flush(groups, start, timeout).runWatching();
    }

    private boolean runWatching() {
        Map<LoopGroup, Runnable> watchers = new HashMap<>();
        try {
            for (LoopGroup group : groups) {
                Runnable watcher = () -> noteWriteTo(group);
                watchers.put(group, watcher);
                group.control.beginFlush();
                group.feed.arrivals().watch(watcher);
            }
            return runRounds();
        } finally {
            watchers.forEach((group, watcher) -> {
                group.feed.arrivals().unwatch(watcher);
                group.control.endFlush();
            });
        }
    }

    /** Runs on the writer's thread. */
    private void noteWriteTo(LoopGroup target) {
        Set<LoopGroup> targets = fed.get(DrainLoop.current());
        if (targets != null) {
            targets.add(target);
        }
    }

    private boolean runRounds() {
        Set<LoopGroup> late = new HashSet<>();
        Collection<LoopGroup> round = groups;
        for (int rounds = 0; !round.isEmpty(); rounds++) {
            boolean cyclic = rounds >= groups.size(); // listeners that feed each other may keep pace with us forever
            Map<LoopGroup, BooleanSupplier> marks = new LinkedHashMap<>();
            round.forEach(group -> marks.put(group, group.feed.mark()));
            Set<LoopGroup> next = new LinkedHashSet<>();
            marks.forEach((group, mark) -> {
                if (!finish(group, mark) || (cyclic && remaining(group) <= 0)) {
                    late.add(group);
                }
                Set<LoopGroup> targets = Objects.requireNonNull(fed.get(group.control));
                for (LoopGroup target : groups) {
                    if (targets.remove(target)) {
                        next.add(target);
                    }
                }
            });
            next.removeAll(late);
            round = next;
        }
        return late.isEmpty();
    }

    /** Waits for the marked events to leave the ring, and then for each loop to finish those that it took. */
    private boolean finish(LoopGroup group, BooleanSupplier left) {
        if (!waitFor(group, () -> left.getAsBoolean() || !group.control.isTaking())) {
            return false;
        }
        List<BooleanSupplier> finished =
                group.loops().stream().map(DrainLoop::mark).toList();
        // At shutdown, the batch that a paused ring still has in hand may feed other rings.
        return waitFor(
                group,
                () -> finished.stream().allMatch(BooleanSupplier::getAsBoolean)
                        || (!group.control.isTaking() && !group.control.isShuttingDown()));
    }

    private long remaining(LoopGroup group) {
        return Waiters.remaining(start, timeout.applyAsLong(group));
    }

    /** Polls, so that the loops pay nothing for the chance of being waited for. */
    private boolean waitFor(LoopGroup group, BooleanSupplier done) {
        for (long pause = FIRST_POLL_NANOS; ; pause = Math.min(2 * pause, LAST_POLL_NANOS)) {
            if (done.getAsBoolean()) {
                return true;
            }
            long left = remaining(group);
            if (left <= 0
                    || (group.loops().isEmpty() && group.control.isTaking())
                    || Thread.currentThread().isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(this, Math.min(pause, left));
        }
    }
}
