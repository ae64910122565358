package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.loop.Writes.Watch;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;

/**
 * One wait for listeners to finish what their rings have accepted, and what they pass on. Chains of any length finish.
 * Writers elsewhere in the application cannot keep it going, unless their events set off a cycle of listeners.
 *
 * <p>A <b>pass</b> goes in rounds: the first covers the rings that it is given, and each later one the rings that
 * listeners of the round before wrote to on their own threads.
 *
 * <p>A listener may also write through a task that it waits for, and nothing tells that from an unrelated write. So the
 * first pass, over every ring, is followed by others over the rings that such {@link Writes strangers} wrote to. Each
 * pass finishes one more link of every chain, and a chain without a cycle has at most one link for each ring that was at
 * work. That many passes are owed. Further ones could only serve a cycle, and are a favour: they stop at the first sign
 * of unrelated writers or after a second, and do not change the result.
 */
public final class Flush {

    private static final long FIRST_POLL_NANOS = 20_000;
    private static final long LAST_POLL_NANOS = 1_000_000;
    private static final long FAVOUR_NANOS = 1_000_000_000;

    private final List<Watch> watches;
    private final Writes writes;
    private final long start;
    private final ToLongFunction<LoopGroup> timeout;
    private final Set<Watch> late = new HashSet<>();
    private boolean isFavour;

    /** Nanoseconds after the start. */
    private long endOfFavours;

    private Flush(Writes writes, long start, ToLongFunction<LoopGroup> timeout) {
        this.watches = writes.watches;
        this.writes = writes;
        this.start = start;
        this.timeout = timeout;
    }

    /** Waits for each group until {@code timeout} nanoseconds after {@code start}. Returns whether all finished. */
    public static boolean run(Collection<LoopGroup> groups, long start, ToLongFunction<LoopGroup> timeout) {
        List<LoopGroup> begun = new ArrayList<>(groups.size());
        Writes writes = new Writes(groups);
        try {
            writes.watch();
            for (LoopGroup group : groups) {
                begun.add(group);
                group.control.beginFlush();
            }
            return new Flush(writes, start, timeout).runPasses();
        } finally {
            writes.unwatch();
            for (int i = 0; i < begun.size(); i++) {
                begun.get(i).control.endFlush();
            }
        }
    }

    private boolean runPasses() {
        Map<Watch, Long> settledBefore = new HashMap<>();
        watches.forEach(watch -> settledBefore.put(watch, settled(watch.group)));
        long overflows = overflows();
        List<Watch> pass = watches;
        for (int links = 1; !pass.isEmpty(); links++) {
            runPass(pass);
            Set<Watch> atWork = new HashSet<>(watches);
            atWork.removeIf(watch -> Objects.equals(settledBefore.get(watch), taken(watch.group)));
            pass = owed(links, atWork);
        }
        boolean finished = late.isEmpty();
        isFavour = true;
        endOfFavours = System.nanoTime() - start + FAVOUR_NANOS;
        while (late.isEmpty()
                && !writes.hadOutsider()
                && overflows() == overflows
                && !withStrangers().isEmpty()) {
            runPass(withStrangers());
        }
        return finished;
    }

    private static long settled(LoopGroup group) {
        return group.status().totals().settled() + group.control.replays.finished();
    }

    private static long taken(LoopGroup group) {
        return group.status().totals().taken() + group.control.replays.taken();
    }

    private List<Watch> owed(int links, Set<Watch> atWork) {
        return withStrangers().stream()
                .filter(watch -> links <= atWork.size() - (atWork.contains(watch) ? 1 : 0))
                .toList();
    }

    private List<Watch> withStrangers() {
        return watches.stream()
                .filter(watch -> watch.hadStranger() && watch.group.control.isTaking() && !late.contains(watch))
                .toList();
    }

    private long overflows() {
        return watches.stream()
                .filter(watch -> watch.group.control.hasListeners())
                .mapToLong(watch -> watch.group.feed.overflows())
                .sum();
    }

    private void runPass(List<Watch> first) {
        Collection<Watch> round = first;
        for (int rounds = 0; !round.isEmpty(); rounds++) {
            boolean cyclic = isFavour || rounds >= watches.size(); // a cycle may keep pace with us forever
            Map<Watch, BooleanSupplier> marks = new LinkedHashMap<>();
            for (Watch watch : round) {
                watch.forgetStrangers(); // first, so that a write which the mark misses is noted again
                marks.put(watch, mark(watch.group));
            }
            Set<Watch> next = new LinkedHashSet<>();
            marks.forEach((watch, mark) -> {
                if (!finish(watch.group, mark) || (cyclic && remaining(watch.group) <= 0)) {
                    late.add(watch);
                }
                next.addAll(watch.takeFed());
            });
            next.removeAll(late);
            round = next;
        }
    }

    private static BooleanSupplier mark(LoopGroup group) {
        BooleanSupplier events = group.feed.mark();
        BooleanSupplier replays = group.control.replays.mark();
        return () -> events.getAsBoolean() && replays.getAsBoolean();
    }

    /** Waits for the marked events to leave the ring, and then for each loop to finish those that it took. */
    private boolean finish(LoopGroup group, BooleanSupplier left) {
        if (!waitFor(group, () -> left.getAsBoolean() || !group.control.isTaking())) {
            return false;
        }
        List<BooleanSupplier> finished =
                group.loops().stream().map(DrainLoop::mark).toList();
        BooleanSupplier replayed = group.control.replays.mark();
        // At shutdown, the batch that a paused ring still has in hand may feed other rings.
        return waitFor(
                group,
                () -> (finished.stream().allMatch(BooleanSupplier::getAsBoolean)
                                && (!group.control.replays.anyInHand() || replayed.getAsBoolean()))
                        || (!group.control.isTaking() && !group.control.isShuttingDown()));
    }

    private long remaining(LoopGroup group) {
        long nanos = timeout.applyAsLong(group);
        return Waiters.remaining(start, isFavour ? Math.min(nanos, endOfFavours) : nanos);
    }

    /** Polls, so that the loops pay nothing for the chance of being waited for. */
    private boolean waitFor(LoopGroup group, BooleanSupplier done) {
        for (long pause = FIRST_POLL_NANOS; ; pause = Math.min(2 * pause, LAST_POLL_NANOS)) {
            if (done.getAsBoolean()) {
                return true;
            }
            long left = remaining(group);
            if (left <= 0 || Thread.currentThread().isInterrupted()) {

                return false;
            }
            LockSupport.parkNanos(this, Math.min(pause, left));
        }
    }
}
