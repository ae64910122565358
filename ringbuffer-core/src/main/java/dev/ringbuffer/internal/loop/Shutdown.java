package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;

/** Drains groups together, each for up to its timeout, and ends their loops. Events that are still in hand fail. */
public final class Shutdown {

    /** How long the interrupted listeners get, together, to return. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private Shutdown() {}

    /**
     * One step of a shutdown of {@code all} groups: drains all, and stops some.
     *
     * @param spent the nanoseconds that the earlier steps have taken
     */
    public static void step(Collection<LoopGroup> groups, Collection<LoopGroup> all, long spent) {
        stop(groups, all, all, spent);
    }

    /** Stops some of {@code all} groups. The others, which may feed them, are drained for as long, and keep running. */
    public static void stop(Collection<LoopGroup> groups, Collection<LoopGroup> all) {
        stop(groups, groups, all, 0);
    }

    private static void stop(
            Collection<LoopGroup> groups, Collection<LoopGroup> ending, Collection<LoopGroup> all, long spent) {
        boolean interrupted = Thread.interrupted(); // draining is bounded, and worth finishing
        long start = System.nanoTime();
        ending.forEach(group -> group.control.setShuttingDown(true));
        ending.stream()
                .filter(group -> group.control.isRunning())
                .mapToLong(group -> timeLeft(group, spent))
                .max()
                .ifPresent(longest -> drain(all, start, group -> Math.min(longest, timeLeft(group, spent))));
        groups.forEach(LoopGroup::stopLoops);
        List<DrainLoop> late = new ArrayList<>();
        for (LoopGroup group : groups) {
            for (DrainLoop loop : group.loops()) {
                if (!awaitEnd(loop, Waiters.remaining(start, timeLeft(group, spent)))) {
                    late.add(loop);
                }
                group.retire(loop);
            }
        }
        long abandonedAt = System.nanoTime();
        late.forEach(loop -> awaitEnd(loop, Waiters.remaining(abandonedAt, GRACE_NANOS)));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** A full heap must not cost the rest of the time, nor the counting that follows. */
    private static void drain(Collection<LoopGroup> all, long start, ToLongFunction<LoopGroup> timeout) {
        long longest = all.stream().mapToLong(timeout).max().orElse(0);
        do {
            try {
                Flush.run(all, start, timeout);
                return;
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(GRACE_NANOS);
            }
        } while (Waiters.remaining(start, longest) > 0);
    }

    /** A group whose time an earlier step used up still gets a moment, for what was written to it since. */
    private static long timeLeft(LoopGroup group, long spent) {
        long timeout = group.policy.shutdownTimeout();
        return Math.max(timeout - spent, Math.min(timeout, GRACE_NANOS));
    }

    private static boolean awaitEnd(DrainLoop loop, long nanos) {
        try {
            return loop.awaitEnd(nanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
