package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.journal.Slice;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One thread's wait for a journal's next event, which other threads can cut short. They do so by an interrupt, and only
 * during the wait, so that none reaches a socket or the application's code.
 */
final class Watch {

    /** Clients that are due within this share a round. */
    private static final long SHORTEST_WAIT = TimeUnit.MILLISECONDS.toNanos(20);

    /** Lets a busy journal's events gather, which would otherwise keep a core writing them one by one. */
    private static final long GATHERING = TimeUnit.MILLISECONDS.toNanos(1);

    private final Journal<?> journal;
    private boolean journalClosed;

    // Guarded by this.
    private boolean woken;
    private @Nullable Thread waiter;

    Watch(Journal<?> journal) {
        this.journal = journal;
    }

    /** As far as the waits so far have shown. */
    boolean isJournalClosed() {
        return journalClosed;
    }

    /** Ends the present wait, or else the next. */
    synchronized void wake() {
        woken = true;
        if (waiter != null) {
            waiter.interrupt();
        }
    }

    /** Returns at an event after the id, at a wake-up, when the journal closes, or after about that time. */
    void await(String after, long nanos) {
        try {
            if (enter()) {
                awaitJournal(after, Math.max(nanos, SHORTEST_WAIT));
            }
        } catch (InterruptedException expected) {
            // woken
        } finally {
            leave();
        }
    }

    private void awaitJournal(String after, long nanos) throws InterruptedException {
        if (journalClosed) {
            TimeUnit.NANOSECONDS.sleep(nanos);
            return;
        }
        long began = System.nanoTime();
        Slice<?> slice = journal.read(after, 1, Duration.ofNanos(nanos));
        if (slice.next().equals(after)) {
            journalClosed = System.nanoTime() - began < nanos / 2; // only a closed journal gives nothing early
        } else {
            TimeUnit.NANOSECONDS.sleep(GATHERING);
        }
    }

    private synchronized boolean enter() {
        waiter = Thread.currentThread();
        return !woken;
    }

    private synchronized void leave() {
        waiter = null;
        woken = false;
        boolean unused = Thread.interrupted();
    }
}
