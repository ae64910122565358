package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Drains groups together, each for up to its timeout, and ends their loops. Events still in hand fail, unless a file
 * keeps them.
 */
public final class Shutdown {

    /** How long the interrupted listeners get, together, to return. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** Beyond the timeout. */
    private static final long PATIENCE_WITH_A_FULL_HEAP_NANOS = TimeUnit.SECONDS.toNanos(5);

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
        for (long longest = 0; ; ) {
            try {
                ending.forEach(group -> group.control.beginShutdown(start, timeLeft(group, spent)));
                OptionalLong time = ending.stream()
                        .filter(group -> group.control.isRunning())
                        .mapToLong(group -> timeLeft(group, spent))
                        .max();
                longest = Math.max(longest, time.orElse(0));
                time.ifPresent(most -> Flush.run(all, start, group -> Math.min(most, timeLeft(group, spent))));
                endLoops(groups, start, spent);
                break;
            } catch (OutOfMemoryError e) { // each step can be repeated, and the last one counts what is in hand
                if (Waiters.remaining(start, longest) < -PATIENCE_WITH_A_FULL_HEAP_NANOS) {
                    throw e;
                }
                LockSupport.parkNanos(GRACE_NANOS);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void endLoops(Collection<LoopGroup> groups, long start, long spent) {
        groups.forEach(LoopGroup::stopLoops);
        List<Loop> late = new ArrayList<>();
        for (LoopGroup group : groups) {
            for (Loop loop : group.loops()) {
                if (!awaitEnd(loop, () -> Waiters.remaining(start, timeLeft(group, spent)))) {
                    late.add(loop);
                }
                group.retire(loop);
            }
        }
        long abandonedAt = System.nanoTime();
        late.forEach(loop -> awaitEnd(loop, Waiters.remaining(abandonedAt, GRACE_NANOS)));
    }

    /** A group whose time an earlier step used up still gets a moment, for what was written to it since. */
    private static long timeLeft(LoopGroup group, long spent) {
        long timeout = group.control.isShutdownCutShort() ? 0 : group.policy.shutdownTimeout();
        return Math.max(timeout - spent, Math.min(timeout, GRACE_NANOS));
    }

    /** The time that is {@code left} can be cut short meanwhile. */
    private static boolean awaitEnd(Loop loop, LongSupplier left) {
        while (!awaitEnd(loop, Math.min(left.getAsLong(), GRACE_NANOS))) {
            if (left.getAsLong() <= 0 || Thread.currentThread().isInterrupted()) {
                return false;
            }
        }
        return true;
    }

    private static boolean awaitEnd(Loop loop, long nanos) {
        try {
            return loop.awaitEnd(nanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
