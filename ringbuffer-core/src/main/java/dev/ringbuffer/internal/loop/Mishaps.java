package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Clock;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The errors that hit one loop outside its listeners, as when another thread has filled the heap. The loop pauses after
 * each, and goes on. Nothing here allocates, which is also why its callers spell out their own loops and use no lambda.
 */
final class Mishaps {

    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long LAST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A run of errors is over when the loop gets a batch done, or has had none for this long. */
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final long DEAD_AFTER_NANOS = TimeUnit.SECONDS.toNanos(2);

    // Loading a class takes memory too, and one whose initialiser meets a full heap stays broken.
    static {
        for (Class<?> needed : List.of(
                Fate.class,
                FailedBatch.Course.class,
                FailedBatch.Progress.class,
                Envelope.class,
                PartialFailure.class,
                Clock.class,
                Backoff.class)) {
            try {
                MethodHandles.lookup().ensureInitialized(needed);
            } catch (IllegalAccessException e) {
                throw new LinkageError(needed.getName(), e);
            }
        }
    }

    private final Ledger ledger;
    private final Reporter reporter;
    private volatile boolean inRun;
    private volatile long first;
    private volatile long latest;
    private long pause;
    private @Nullable Throwable untold;

    Mishaps(Ledger ledger, Reporter reporter) {
        this.ledger = ledger;
        this.reporter = reporter;
    }

    /**
     * For a step that can be repeated, and must be if the events in hand are to be delivered. Rethrows if it is too
     * late.
     */
    void waitOut(VirtualMachineError error) {
        if (ledger.isClosed()) {
            throw error;
        }
        pauseAfter(error);
    }

    void pauseAfter(Throwable error) {
        long now = System.nanoTime();
        if (!inRun || now - latest > QUIET_NANOS) {
            first = now;
            pause = FIRST_PAUSE_NANOS;
            untold = error;
        }
        latest = now;
        inRun = true;
        Thread.interrupted();
        LockSupport.parkNanos(this, pause);
        pause = Math.min(2 * pause, LAST_PAUSE_NANOS);
        tell();
    }

    /** Reports the error that began a run, unless that is done. It may take several calls, while memory is short. */
    void tell() {
        if (untold != null && reporter.loopDied(untold)) {
            untold = null;
        }
    }

    void batchDone() {
        if (inRun) {
            inRun = false;
        }
    }

    /** Whether the loop has got nothing done for some time, and still fails. Safe from any thread. */
    boolean isDead() {
        return inRun && latest - first > DEAD_AFTER_NANOS && System.nanoTime() - latest < QUIET_NANOS;
    }
}
