package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Drains groups together, each for up to its timeout, and ends their loops. Events that are still in hand fail. */
public final class Shutdown {

    /** How long the interrupted listeners get, together, to return. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private Shutdown() {}

    /** Stops some of {@code all} groups. The others, which may feed them, are drained for as long, and keep running. */
    public static void stop(Collection<LoopGroup> groups, Collection<LoopGroup> all) {
        boolean interrupted = Thread.interrupted(); // draining is bounded, and worth finishing
        long start = System.nanoTime();
        groups.forEach(group -> group.control.setShuttingDown(true));
        groups.stream()
                .filter(group -> group.control.isRunning())
                .mapToLong(group -> group.policy.shutdownTimeout())
                .max()
                .ifPresent(
                        longest -> Flush.run(all, start, group -> Math.min(longest, group.policy.shutdownTimeout())));
        groups.forEach(LoopGroup::stopLoops);
        List<DrainLoop> late = new ArrayList<>();
        for (LoopGroup group : groups) {
            for (DrainLoop loop : group.loops()) {
                if (!awaitEnd(loop, Waiters.remaining(start, group.policy.shutdownTimeout()))) {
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

    private static boolean awaitEnd(DrainLoop loop, long nanos) {
        try {
            return loop.awaitEnd(nanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
