package dev.ringbuffer.internal.sync;

import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Threads parked until one side of a ring moves. While there are none, a signal costs two loads.
 *
 * <p><b>Handshake.</b> A waiter raises the flag and then checks its condition; a signaller makes the condition true and
 * then reads the flag. If all four accesses are volatile, one of the two sees the other. That is {@link #fenced()}: the
 * signaller's store is a CAS that it needed anyway, and the waiter sleeps until it is woken.
 *
 * <p>A signaller that publishes by a mere release store may read the flag before its store is visible, and a fence for
 * every event would cost more than the write. With {@link #unfenced()}, the waiter covers that moment itself: it checks
 * again after 100 microseconds, and then at intervals that grow eightfold, ten times in its first hour.
 *
 * <p>A signal wakes the first waiter only. Each waiter that leaves wakes the next, so all get their turn while the
 * condition holds, and a thousand blocked writers do not stampede for one slot.
 */
public final class Waiters {

    public static final long FOREVER = Long.MAX_VALUE;

    private static final long FIRST_RECHECK_NANOS = 100_000;

    private final Queue<Thread> parked = new ConcurrentLinkedQueue<>();
    private final long firstRecheck;
    private volatile boolean raised;

    /**
     * An array, since neither walking it nor unwatching may allocate. A signaller may still see a watcher that has
     * left.
     */
    @SuppressWarnings("VolatileArray")
    private volatile @Nullable Runnable @Nullable [] watchers;

    private Waiters(long firstRecheck) {
        this.firstRecheck = firstRecheck;
    }

    public static Waiters fenced() {
        return new Waiters(FOREVER);
    }

    public static Waiters unfenced() {
        return new Waiters(FIRST_RECHECK_NANOS);
    }

    /** Saturates: a negative timeout is 0, and one beyond 292 years is {@link #FOREVER}. */
    public static long nanos(Duration timeout) {
        return Math.max(0, TimeUnit.NANOSECONDS.convert(timeout));
    }

    /** What is left of {@code nanos}, counted from the {@code System.nanoTime()} of {@code start}. */
    public static long remaining(long start, long nanos) {
        return nanos == FOREVER ? FOREVER : nanos - (System.nanoTime() - start);
    }

    /** Call after making the waiters' condition true. Takes no lock and allocates nothing. */
    public void signal() {
        if (raised) {
            raised = false;
            try {
                LockSupport.unpark(parked.peek());
            } catch (StackOverflowError e) {
                raised = true; // or no later signal would wake the waiter either
                throw e;
            }
        }
        @Nullable Runnable[] watching = watchers;
        if (watching != null) {
            runAll(watching);
        }
    }

    private static void runAll(@Nullable Runnable[] watching) {
        for (Runnable watcher : watching) {
            if (watcher != null) {
                watcher.run();
            }
        }
    }

    /** Has every waiter check its condition again. */
    public void wakeAll() {
        parked.forEach(LockSupport::unpark);
    }

    /** Parks until {@code condition} holds, and returns true, or until {@code nanos} after {@code start}. */
    public boolean await(BooleanSupplier condition, long start, long nanos) throws InterruptedException {
        if (remaining(start, nanos) <= 0) {
            return false;
        }
        Thread self = Thread.currentThread();
        parked.add(self);
        try {
            for (long recheck = firstRecheck; ; recheck = recheck > FOREVER / 8 ? FOREVER : recheck * 8) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                if (!raised) {
                    recheck = firstRecheck; // each raising opens the unfenced moment anew
                }
                raised = true;
                if (condition.getAsBoolean()) {
                    return true;
                }
                long sleep = Math.min(remaining(start, nanos), recheck);
                if (sleep <= 0) {
                    return false;
                } else if (sleep == FOREVER) {
                    LockSupport.park(this);
                } else {
                    LockSupport.parkNanos(this, sleep);
                }
                if (condition.getAsBoolean()) { // before raising the flag again, which would cost the next signaller
                    return true;
                }
            }
        } finally {
            parked.remove(self);
            LockSupport.unpark(parked.peek());
        }
    }

    /** Runs {@code watcher}, which must not lock or allocate, on the signaller's thread at every signal. */
    public synchronized void watch(Runnable watcher) {
        @Nullable Runnable[] now = watchers;
        watchers = Stream.concat(
                        now == null ? Stream.empty() : Stream.of(now).filter(Objects::nonNull), Stream.of(watcher))
                .toArray(Runnable[]::new);
    }

    public synchronized void unwatch(Runnable watcher) {
        @Nullable Runnable[] now = watchers;
        boolean anyLeft = false;
        for (int i = 0; now != null && i < now.length; i++) {
            now[i] = watcher.equals(now[i]) ? null : now[i];
            anyLeft |= now[i] != null;
        }
        watchers = anyLeft ? now : null;
    }
}
