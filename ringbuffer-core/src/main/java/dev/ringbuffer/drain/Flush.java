package dev.ringbuffer.drain;

import dev.ringbuffer.internal.Waiters;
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
final class Flush {

    private static final long FIRST_POLL_NANOS = 20_000;
    private static final long LAST_POLL_NANOS = 1_000_000;

    private final List<Drainer> drainers;
    private final long start;
    private final ToLongFunction<Drainer> timeout;

    /** For each ring, the rings that its listeners have written to since it last finished a round. */
    private final Map<Drainer, Set<Drainer>> fed = new HashMap<>();

    Flush(Collection<Drainer> drainers, long start, ToLongFunction<Drainer> timeout) {
        this.drainers = List.copyOf(drainers);
        this.start = start;
        this.timeout = timeout;
        drainers.forEach(drainer -> fed.put(drainer, ConcurrentHashMap.newKeySet()));
    }

    boolean run() {
        Map<Drainer, Runnable> watchers = new HashMap<>();
        try {
            for (Drainer drainer : drainers) {
                Runnable watcher = () -> noteWriteTo(drainer);
                watchers.put(drainer, watcher);
                drainer.beginFlush();
                drainer.ring.arrivals().watch(watcher);
            }
            return runRounds();
        } finally {
            watchers.forEach((drainer, watcher) -> {
                drainer.ring.arrivals().unwatch(watcher);
                drainer.endFlush();
            });
        }
    }

    /** Runs on the writer's thread. */
    private void noteWriteTo(Drainer target) {
        Set<Drainer> targets = fed.get(DrainLoop.current());
        if (targets != null) {
            targets.add(target);
        }
    }

    private boolean runRounds() {
        Set<Drainer> late = new HashSet<>();
        Collection<Drainer> round = drainers;
        for (int rounds = 0; !round.isEmpty(); rounds++) {
            boolean cyclic = rounds >= drainers.size(); // listeners that feed each other may keep pace with us forever
            Map<Drainer, BooleanSupplier> marks = new LinkedHashMap<>();
            round.forEach(drainer -> marks.put(drainer, drainer.ring.mark()));
            Set<Drainer> next = new LinkedHashSet<>();
            marks.forEach((drainer, mark) -> {
                if (!finish(drainer, mark) || (cyclic && remaining(drainer) <= 0)) {
                    late.add(drainer);
                }
                Set<Drainer> targets = Objects.requireNonNull(fed.get(drainer));
                for (Drainer target : drainers) {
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
    private boolean finish(Drainer drainer, BooleanSupplier left) {
        if (!waitFor(drainer, () -> left.getAsBoolean() || !drainer.isTaking())) {
            return false;
        }
        List<BooleanSupplier> finished =
                drainer.loops().stream().map(DrainLoop::mark).toList();
        // At shutdown, the batch that a paused ring still has in hand may feed other rings.
        return waitFor(
                drainer,
                () -> finished.stream().allMatch(BooleanSupplier::getAsBoolean)
                        || (!drainer.isTaking() && !drainer.isShuttingDown()));
    }

    private long remaining(Drainer drainer) {
        return Waiters.remaining(start, timeout.applyAsLong(drainer));
    }

    /** Polls, so that the loops pay nothing for the chance of being waited for. */
    private boolean waitFor(Drainer drainer, BooleanSupplier done) {
        for (long pause = FIRST_POLL_NANOS; ; pause = Math.min(2 * pause, LAST_POLL_NANOS)) {
            if (done.getAsBoolean()) {
                return true;
            }
            long left = remaining(drainer);
            if (left <= 0
                    || (drainer.loops().isEmpty() && drainer.isTaking())
                    || Thread.currentThread().isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(this, Math.min(pause, left));
        }
    }
}
