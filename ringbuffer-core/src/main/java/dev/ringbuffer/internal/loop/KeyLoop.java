package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.sync.Clock;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** A loop of an ordered group. It runs the jobs that the {@link Scheduler} gives it, and has no events of its own. */
final class KeyLoop extends Loop {

    /**
     * Quick events are taken several at once, which spares a cache miss for each. Slow ones are taken one by one, so that
     * they stay in the ring, and a key that lags comes next and not after a queue of others.
     */
    private static final int MAX_APPETITE = 32;

    private final Scheduler scheduler;
    private final Scheduler.Seat seat = new Scheduler.Seat();
    private final BooleanSupplier anythingNew = this::anythingNew;

    /** As it was before the scheduler was last asked. */
    private int orders;

    private boolean running;
    private boolean timing;
    private long runStart;

    KeyLoop(Feed feed, Policy policy, Control control, Reporter reporter, Scheduler scheduler) {
        super(feed, policy, control, reporter, scheduler.lock);
        this.scheduler = scheduler;
    }

    /** It stays for the rounds of all loops, which are the group's batch in hand. */
    @Override
    boolean isOver() {
        return seat.nothingLeft;
    }

    @Override
    void step() {
        orders = orders();

        scheduler.next(seat, stopping, ledger.isClosed());
        Job job = seat.job;
        if (job != null) {
            run(job);
        } else {
            endRun();
            if (!isOver()) {
                await();
            }
        }
    }

    private void run(Job job) {
        running = true;
        calls.setReplaying(job.event(0).replay != null);
        calls.keeper.parks = true;
        if (!timing) {
            runStart = Clock.exact();
            timing = true;
        }
        while (running) {
            try {
                job.finished = runOrHold(job);
                running = false;
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
        if (job.size() > 1 || feed.eventsExpire() || Clock.rough() - runStart > RUN_NANOS) {
            endRun();
        } else if (seat.appetite < Math.min(MAX_APPETITE, policy.batchSize())) {
            seat.appetite++;
        }
    }

    /** As {@link Job#run}. A job that is held first runs its guests. */
    private boolean runOrHold(Job job) {
        if (job.isHeld()) {
            for (SingleJob guest; (guest = scheduler.takeGuest(job)) != null; job.guest = null) {
                if (!runGuest(guest)) {
                    job.due = guest.due;
                    return false;
                }
            }
            calls.keeper.skipsOne = job.useSkip();
            if (!calls.keeper.skipsOne && job.mustStillWait(this)) {
                return false;
            }
        }
        try {
            return job.run(this);
        } catch (Keeper.NoRoom e) {
            job.hold(this, e.curable);
            return false;
        }
    }

    private boolean runGuest(SingleJob guest) {
        calls.setReplaying(true);
        try {
            if (!guest.run(this) || ledger.isClosed()) { // and then the group gives it back
                return false;
            }
        } finally {
            calls.setReplaying(false);
        }
        control.replays.finish(replayOf(guest), guest.event(0).fate);
        return true;
    }

    private static Replays.Replay replayOf(SingleJob guest) {
        return Objects.requireNonNull(guest.event(0).replay);
    }

    private void endRun() {
        if (timing) {
            timing = false;
            seat.appetite = 1;
            reporter.batchDone(Clock.exact() - runStart);
            mishaps.batchDone();
        }
    }

    private void await() {
        long start = seat.patience == Waiters.FOREVER ? 0 : System.nanoTime();
        if (seat.wantsEvents) {
            idler.idle(feed, anythingNew, start, seat.patience);
        } else {
            Idling.park(control.changes, anythingNew, start, seat.patience);
        }
    }

    private boolean anythingNew() {
        return (seat.wantsEvents && !feed.isEmpty())
                || (seat.wantsReplays && control.replays.anyWaiting())
                || scheduler.news() != seat.news
                || orders() != orders;
    }

    /** A number that differs once the control state has changed. */
    private int orders() {
        return 4 * control.changeCount() + (stopping ? 1 : 0) + (ledger.isClosed() ? 2 : 0);
    }

    @Override
    void giveUpOnTheHand(Throwable error) {
        Job job = seat.job;
        if (running && job != null) {
            running = false;
            SingleJob guest = job.guest;
            if (guest != null) {
                control.replays.giveBack(replayOf(guest));
            }
            calls.keeper.parks = false; // this cannot be taken up again
            job.giveUp(this, error);
            job.finished = true;
        }
    }

    @Override
    List<Object> inHand() {
        return List.of();
    }
}
