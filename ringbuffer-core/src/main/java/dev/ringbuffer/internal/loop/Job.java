package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One call of an ordered group, with all its tries. Between two of them it is parked in the {@link Scheduler} and holds
 * no loop, so all that it must remember is in its fields. After memory ran out, it can be run again.
 */
abstract class Job {

    /** So that no sum of times overflows. */
    private static final long LONGEST_PAUSE = Long.MAX_VALUE / 4;

    final Plan plan;
    final int stage;

    // The scheduler's.
    int generation;
    boolean isRetrying;
    volatile boolean skipped;

    /** Set before it gives up: once a letter shows, a skip must be free for the next event. */
    volatile boolean hadLastTry;

    /** Set while it has not finished: when it wants a loop again. */
    long due;

    boolean finished;

    private boolean pausing;
    private boolean triesEnded;

    /** Whether it would give up on an event, but for a full dead-letter ring. */
    private volatile boolean held;

    /** While it is held: the replay of one of its keys that it is making, since that could not pass it. */
    volatile @Nullable SingleJob guest;

    private long tries;
    private long pause;
    private long failedAt;

    Job(Plan plan, int stage) {
        this.plan = plan;
        this.stage = stage;
    }

    /** Goes on until it has finished, and returns true, or until it has to pause. */
    abstract boolean run(Loop loop);

    /** How many events it has. Those of one key are next to each other. */
    abstract int size();

    abstract Pending event(int index);

    /** Tells a line, once the job has finished, what is left to do at this stage. */
    abstract void leave(Line line);

    /** The last resort, as {@link Loop#giveUpOnTheHand}. */
    void giveUp(Loop loop, Throwable error) {
        for (int i = 0; i < size(); i++) {
            Fate fate = Fate.FAILED;
            try {
                fate = loop.calls.undeliverable(event(i).item, error);
            } catch (Throwable e) {
                // It has failed, then.
            }
            event(i).fate = event(i).fate.orWorse(fate);
            event(i).alone = false;
        }
    }

    /** Gives the fate of an event that this stage's listeners do not get, if it has one here. */
    final void passOver(Loop loop, Pending event) {
        if (plan.isLast(stage) && !plan.lineup.anyTakes(Envelope.open(event.item))) {
            event.fate = loop.calls.unclaimed(event.item);
        }
    }

    /** Fails a request whose caller gave up while it was set aside, and returns whether that is so. */
    static boolean dropIfExpired(Pending event) {
        if (event.item instanceof Envelope envelope && envelope.hasExpired()) {
            envelope.fail(new CancellationException());
            event.fate = Fate.FAILED;
            return true;
        }
        return false;
    }

    /** After a failed try: returns whether there is to be another, and begins the pause before it. */
    final boolean pauseAfter(Loop loop, Receiver receiver, Throwable error) {
        triesEnded = (held && triesEnded)
                || skipped
                || !loop.policy.retries().allowAnotherAfter(tries + 1)
                || loop.ledger.isClosed()
                || loop.reporter.isIncurable(error);
        if (triesEnded) {
            return false;
        }
        loop.reporter.retrying(receiver.name, error);
        tries++;
        held = false;
        pausing = true;
        beginPause(loop);
        return true;
    }

    private void beginPause(Loop loop) {
        Policy.Retries retries = loop.policy.retries();
        pause = Math.min(LONGEST_PAUSE, pause == 0 ? retries.firstPause() : retries.pauseAfter(pause));
        failedAt = System.nanoTime();
        mustStillWait(loop);
    }

    /** Begins a pause, since a letter has found no room. Another try follows it if the error is {@code curable}. */
    final void hold(Loop loop, boolean curable) {
        if (!held) {
            skipped = false; // it ended the tries, and it takes another to lose the event
            held = true;
        }
        hadLastTry = false;
        pausing = curable;
        beginPause(loop);
    }

    final boolean isHeld() {
        return held;
    }

    /** The one that a skip is for: itself, or a guest that is being retried. */
    final Job trying() {
        Job other = guest;
        return other != null && other.isRetrying ? other : this;
    }

    /** The first replay that waits in its lines. Under the scheduler's lock. */
    @SuppressWarnings("ReferenceEquality")
    final @Nullable Pending replayBehind() {
        for (int i = 0; i < size(); i++) {
            boolean lastOfLine = i + 1 == size() || event(i + 1).line != event(i).line;
            for (Pending event = event(i).nextOfKey; lastOfLine && event != null; event = event.nextOfKey) {
                if (event.replay != null) {
                    return event;
                }
            }
        }
        return null;
    }

    /** For a job that is held: returns whether it was skipped, which counts once, and then makes no try first. */
    final boolean useSkip() {
        if (!skipped) {
            return false;
        }
        skipped = false;
        endPause();
        return true;
    }

    final boolean isPausing() {
        return pausing;
    }

    final void endPause() {
        pausing = false;
    }

    /** A shutdown and expiring events shorten the wait, as in {@link Retry#backOff}. */
    final boolean mustStillWait(Loop loop) {
        long now = System.nanoTime();
        long length = loop.control.isShuttingDown() ? Math.min(pause, loop.policy.longestPauseAtShutdown()) : pause;
        long left = length - (now - failedAt);
        due = now + (loop.feed.eventsExpire() ? Math.min(left, Retry.LOOK_FOR_EXPIRY_NANOS) : left);
        return left > 0;
    }
}
