package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the next job of an ordered group. As in Kubernetes' work queue, a key is with one worker at most, and any
 * worker can take any key; unlike there, a key keeps all its events, and a job may have many keys.
 *
 * <p><b>Invariant.</b> Events leave the feed, enter the ledger and enter their lines under one lock, which no writer
 * touches and under which no listener runs. A loop takes from the feed only when it has nothing else to start, and only
 * while fewer than {@code capacity} events are outside both the ring and a running call, and their copies from a file
 * are not too many for the heap.
 *
 * <p><b>Waiting.</b> A loop that gets no job notes, under the lock, the {@link #news} and how long it may wait. Whoever
 * leaves something to do, or a new time, while a loop waits, moves the news and wakes it.
 *
 * <p><b>Progress.</b> A key that hangs holds one loop, and one that backs off or awaits room for a letter holds none.
 * Retries, replays and new events take turns.
 */
final class Scheduler {

    /** One loop's part of the conversation. Only that loop reads it. */
    static final class Seat {
        /** The job to run, and then to hand in. */
        @Nullable
        Job job;

        /** How many events to take from the feed at once, for single listeners. */
        int appetite = 1;

        /** Without a job: the news so far, whether events or replays would help, and the longest wait. */
        int news;

        boolean wantsEvents;
        boolean wantsReplays;
        long patience;

        /** Whether no line has a round, and none will be started. */
        boolean nothingLeft;

        private boolean waits;
    }

    final TakeLock lock = new TakeLock();
    final Ledger ledger = new Ledger();
    final Rounds rounds;
    final Intake intake;

    private final Feed feed;
    private final Policy policy;
    private final Control control;
    private final int capacity;
    private final Queue<Job> parked = new PriorityQueue<>((one, other) -> Long.signum(one.due - other.due));

    /** The jobs that have been parked, and are not finished. */
    private final Set<Job> retrying = new HashSet<>();

    private volatile int news;
    private boolean hasNews;
    private int waiters;
    private boolean someWaitForRoom;
    private boolean sawShutdown;
    private int sawChanges;
    private int generation;
    private int inCalls;
    private int turn;
    private int starts;

    Scheduler(Feed feed, Policy policy, Control control, Function<Object, ?> keys) {
        this.feed = feed;
        this.policy = policy;
        this.control = control;
        this.capacity = feed.capacity();
        this.rounds = new Rounds(policy, ledger, control.replays);
        this.intake = new Intake(feed, control.replays, ledger, rounds, keys);
    }

    int news() {
        return news;
    }

    /** Takes back the seat's job, if it has one, and gives it the next, if there is one. */
    void next(Seat seat, boolean stopping, boolean retired) {
        lock.lockAsLoop();
        try {
            waiters -= seat.waits ? 1 : 0;
            seat.waits = false;
            boolean taking = !stopping && control.isTaking();
            if (seat.job != null) {
                takeBack(seat.job, taking);
                seat.job = null;
            }
            seat.patience = Waiters.FOREVER;
            Job job = retired ? null : choose(seat, taking);
            if (job != null) {
                handOut(job);
                seat.job = job;
                hasNews |= waiters > 0 && hasMoreToDo();
            } else {
                seat.nothingLeft = retired || (stopping && !control.isRunning() && !rounds.anyStarted());
                hasNews |= seat.nothingLeft;
                seat.wantsEvents = taking && room() > 0;
                seat.wantsReplays = taking;
            }
            announce();
            if (job == null && !seat.nothingLeft) {
                someWaitForRoom |= taking && !seat.wantsEvents;
                seat.news = news;
                seat.waits = true;
                waiters++;
            }
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private void announce() {
        if (someWaitForRoom && room() > 0) {
            someWaitForRoom = false;
            hasNews = true;
        }
        if (hasNews && waiters > 0) {
            news++;
            control.wakeLoops();
        }
        hasNews = false;
    }

    /** For whoever has changed the lines from outside, under the lock. */
    void changed() {
        hasNews = true;
        announce();
    }

    private boolean hasMoreToDo() {
        boolean gathering = false;
        List<Plan> plans = rounds.plans();
        for (int i = 0; i < plans.size(); i++) {
            for (Chain gathered : plans.get(i).gathering) {
                gathering |= !gathered.isEmpty();
            }
        }
        return gathering || !rounds.ready.isEmpty() || !rounds.fresh.isEmpty() || !rounds.special.isEmpty();
    }

    private int room() {
        return intake.load.isHeavy() ? 0 : (int) Math.min(capacity, capacity - (ledger.inFlight() - inCalls));
    }

    private void handOut(Job job) {
        job.generation = generation;
        inCalls += job.size();
        for (int i = 0; i < job.size(); i++) {
            job.event(i).line.inCall = true;
        }
    }

    private void takeBack(Job job, boolean taking) {
        boolean current = job.generation == generation;
        if (current && !job.finished) {
            park(job);
        } else if (job.isRetrying) {
            retrying.remove(job);
        }
        inCalls -= current ? job.size() : 0;
        for (int i = 0; i < job.size(); i++) {
            Line line = job.event(i).line;
            if (line.inCall) { // once for each line
                line.inCall = false;
                if (!current) {
                    rounds.releaseIfFree(line);
                } else if (job.finished) {
                    rounds.moveOn(line, job, taking);
                }
            }
        }
    }

    /** Can be repeated after memory ran out. */
    private void park(Job job) {
        if (!job.isRetrying) {
            retrying.add(job);
            job.isRetrying = true;
        }
        Job guest = job.guest;
        if (guest != null) {
            guest.isRetrying = true;
        }
        if (job.trying().skipped
                || guestFor(job) != null
                || (control.isShuttingDown() && job.due - System.nanoTime() > policy.longestPauseAtShutdown())) {
            job.due = System.nanoTime(); // that came about after it had chosen its time
        }
        parked.add(job);
        hasNews = true;
    }

    private @Nullable Job choose(Seat seat, boolean taking) {
        intake.fileAll();
        if (sawShutdown != control.isShuttingDown()) {
            makeAllDue();
            sawShutdown = !sawShutdown;
            hasNews = true;
        }
        if (sawChanges != control.changeCount()) { // it may have been resumed
            sawChanges = control.changeCount();
            callForGuests();
        }
        turn++;
        Job job = turn % 2 == 0 ? dueRetry(seat) : null;
        if (job == null && !rounds.ready.isEmpty()) {
            job = rounds.goOnSingly();
        }
        if (job == null) {
            job = gathered(seat, taking, false);
        }
        if (job == null && taking) {
            job = start(seat);
        }
        if (job == null) {
            job = gathered(seat, taking, true);
        }
        return job != null ? job : dueRetry(seat);
    }

    private @Nullable Job dueRetry(Seat seat) {
        Job first = parked.peek();
        if (first == null || !isDue(seat, first.due - System.nanoTime())) {
            return null;
        }
        hasNews |= parked.size() > 1; // whoever waits goes by this one's time
        return parked.remove();
    }

    private static boolean isDue(Seat seat, long left) {
        if (left > 0) {
            seat.patience = Math.min(seat.patience, left);
        }
        return left <= 0;
    }

    /** Without {@code max-delay}, a batch after the first stage grows until there is {@code nothingToStart}. */
    private @Nullable Job gathered(Seat seat, boolean taking, boolean nothingToStart) {
        List<Plan> plans = rounds.plans();
        for (int i = 0; i < plans.size(); i++) {
            Plan plan = plans.get(i);
            for (int stage = plan.gathering.length - 1; stage > 0; stage--) {
                Chain chain = plan.gathering[stage];
                boolean asked = nothingToStart || policy.maxDelay() > 0 || chain.events >= policy.batchSize();
                if (!chain.isEmpty() && asked && (!taking || isFullOrDue(seat, chain, nothingToStart))) {
                    return rounds.goOnTogether(plan, stage);
                }
            }
        }
        return null;
    }

    private boolean isFullOrDue(Seat seat, Chain chain, boolean nothingToStart) {
        return chain.events >= Math.min(policy.batchSize(), capacity)
                || (nothingToStart
                        && (policy.maxDelay() == 0 || control.isFlushing() || room() <= 0 || feed.isShortOfRoom()))
                || isDue(seat, Waiters.remaining(chain.since, policy.maxDelay()));
    }

    private @Nullable Job start(Seat seat) {
        Lineup lineup = control.lineup();
        if (lineup.stages() == 0) {
            return null;
        }
        Job job = starts++ % 2 == 0 ? startSpecial(lineup) : null;
        if (job == null) {
            Plan plan = rounds.planFor(lineup);
            job = lineup.isBatched(0) ? startBatch(seat, plan) : startSingle(seat, plan);
        }
        return job != null ? job : startSpecial(lineup);
    }

    private @Nullable Job startSpecial(Lineup lineup) {
        for (int filed = 0; rounds.special.isEmpty(); filed++) {
            if (filed == policy.batchSize() || !control.replays.anyWaiting() || !intake.takeReplay()) {
                return null;
            }
            if (rounds.special.isEmpty()) {
                callForGuests();
            }
        }
        return rounds.startSpecial(lineup);
    }

    private @Nullable Job startSingle(Seat seat, Plan plan) {
        Job job = null;
        while (job == null && (!rounds.fresh.isEmpty() || takeEvents(seat.appetite))) {
            job = rounds.fresh.isEmpty() ? null : rounds.startSingle(plan);
        }
        return job;
    }

    private @Nullable Job startBatch(Seat seat, Plan plan) {
        Job job = null;
        while (job == null) {
            int missing = policy.batchSize() - rounds.fresh.events;
            if (missing <= 0 || !takeEvents(missing)) {
                if (rounds.fresh.isEmpty() || !isFullOrDue(seat, rounds.fresh, true)) {
                    return null;
                }
                job = rounds.startBatch(plan);
            }
        }
        return job;
    }

    private boolean takeEvents(int limit) {
        int most = Math.min(limit, room());
        return most > 0 && intake.takeEvents(most);
    }

    /** Makes a replay the guest of a held job that is running, and returns it. Null if there is none to take. */
    @Nullable
    SingleJob takeGuest(Job job) {
        lock.lockAsLoop();
        try {
            Pending event = job.generation == generation ? guestFor(job) : null;
            if (event != null) {
                job.guest = rounds.takeOut(event);
            }
            return job.guest;
        } finally {
            lock.unlock();
        }
    }

    /** Has the parked jobs look again, since a replay may be behind one that is held. */
    private void callForGuests() {
        if (feed.isDurable() && control.replays.anyInHand()) {
            makeAllDue();
            hasNews = true;
        }
    }

    private @Nullable Pending guestFor(Job job) {
        return job.isHeld() && job.guest == null && control.isTaking() && control.replays.anyInHand()
                ? job.replayBehind()
                : null;
    }

    // The rest is for outsiders that hold the lock.

    int retrying() {
        return (int) retrying.stream().filter(job -> !job.hadLastTry).count();
    }

    /** A skip loses a held event, so it hits only the oldest of those, and only if nothing else is being retried. */
    int skipRetries() {
        List<Job> hit =
                retrying.stream().map(Job::trying).filter(job -> !job.isHeld()).toList();
        if (hit.stream().allMatch(job -> job.hadLastTry)) {
            hit = retrying.stream()
                    .filter(Job::isHeld)
                    .min(Comparator.comparing((Job job) -> job.skipped).thenComparingLong(job -> job.event(0).number))
                    .map(List::of)
                    .orElse(hit);
        }
        int skipped = (int) hit.stream().filter(job -> !job.hadLastTry).count();
        hit.forEach(job -> job.skipped = true);
        makeAllDue();
        changed();
        return skipped;
    }

    /** Each job then works out its time anew. With one time for all, the queue is still in order. */
    private void makeAllDue() {
        long now = System.nanoTime();
        parked.forEach(job -> job.due = now);
    }

    /** Disowns every job. One that is running keeps its keys until it returns. */
    void abandon(List<Pending> events) {
        generation++;
        inCalls = 0;
        parked.clear();
        retrying.clear();
        rounds.abandon(events);
        changed();
    }
}
