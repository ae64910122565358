package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.ReplyGuard;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;

/**
 * Finds the wait for a reply that would never end: that of the last free loop of the ring that it asks, or of a circle
 * of rings that ask each other.
 *
 * <p>Loops enter their waits in the table one at a time, so of two that close a circle together, exactly one sees it.
 * Threads that run no loop can be in no circle, and stay out of the table.
 */
final class ReplyWaits implements ReplyGuard {

    private record Wait(LoopGroup server, Future<?> reply) {}

    private static final Set<Thread> LOOP_THREADS = ConcurrentHashMap.newKeySet();
    private static final Map<Thread, Wait> WAITS = new ConcurrentHashMap<>();

    private final LoopGroup server;

    ReplyWaits(LoopGroup server) {
        this.server = server;
    }

    static void loopBegins() {
        LOOP_THREADS.add(Thread.currentThread());
    }

    static void loopEnds() {
        LOOP_THREADS.remove(Thread.currentThread());
    }

    @Override
    public boolean mayWait(Future<?> reply, boolean endsByItself) {
        if (!LOOP_THREADS.contains(Thread.currentThread())) {
            return true;
        }
        synchronized (WAITS) {
            boolean keep = false;
            try {
                WAITS.put(Thread.currentThread(), new Wait(server, reply));
                boolean stuck = isStuck(server, new HashSet<>()) && !reply.isDone();
                keep = !stuck && !endsByItself;
                return !stuck;
            } finally {
                if (!keep) {
                    endWait();
                }
            }
        }
    }

    /** Whether all of the group's loops wait for replies from groups that are stuck. */
    private static boolean isStuck(LoopGroup group, Set<LoopGroup> seen) {
        if (!seen.add(group)) {
            return true;
        }
        List<Loop> loops = group.loops();
        for (Loop loop : loops) {
            Thread thread = loop.thread();
            Wait wait = thread == null ? null : WAITS.get(thread);
            // The reply is looked at last: a server that is stuck now may have given it just before.
            if (wait == null || !isStuck(wait.server, seen) || wait.reply.isDone()) {
                return false;
            }
        }
        return !loops.isEmpty();
    }

    @Override
    public void endWait() {
        WAITS.remove(Thread.currentThread());
    }
}
