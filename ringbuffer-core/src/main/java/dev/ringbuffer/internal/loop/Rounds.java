package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Ticket;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where each line of an ordered group stands. Under the scheduler's lock. Whatever allocates does so before it changes
 * anything.
 *
 * <pre>
 *                      +---- ready, or gathering for a batch &lt;----+
 *                      v                                          |  more to do in this round
 *   fresh, special --&gt; in a job, which runs or is parked ---------+
 *         ^                                                       |  the round is finished
 *         +-------------------------------------------------------+
 * </pre>
 *
 * <p><b>Invariant.</b> A line that has an event is in exactly one of these places, and only a job calls listeners. So no
 * key is in two calls. A round is the start of its line, and each stage gets its events from first to last, so each
 * listener gets a key's events in their order.
 */
final class Rounds {

    final Lines lines = new Lines();

    private final Ledger ledger;
    private final Replays replays;
    private final int batchSize;
    private final boolean timed;

    /** Free lines; those whose next event needs a round of its own; and those with a round that want a single job. */
    final Chain fresh = new Chain();

    final Chain special = new Chain();
    final Chain ready = new Chain();

    /** The current plan last, after those that still have rounds. */
    private final List<Plan> plans = new ArrayList<>();

    private int started;

    Rounds(Policy policy, Ledger ledger, Replays replays) {
        this.ledger = ledger;
        this.replays = replays;
        this.batchSize = policy.batchSize();
        this.timed = policy.maxDelay() > 0;
    }

    /** Whether some line has a round. */
    boolean anyStarted() {
        return started > 0;
    }

    List<Plan> plans() {
        return plans;
    }

    @SuppressWarnings("ReferenceEquality")
    Plan planFor(Lineup lineup) {
        if (plans.isEmpty() || plans.get(plans.size() - 1).lineup != lineup) {
            plans.removeIf(plan -> plan.rounds == 0);
            plans.add(new Plan(lineup));
        }
        return plans.get(plans.size() - 1);
    }

    void add(Line line, Object item, Replays.@Nullable Replay replay, long position, @Nullable Taking taking) {
        if (line.last != null && line.last.item instanceof Ticket) { // a key has one ticket that is not void
            line.last.item = item;
            return;
        }
        lines.add(line, item, replay, position, taking);
        if (line.isFree() && line.size == 1) {
            release(line);
        } else if (line.isFree() && !line.isSpecial()) {
            fresh.events++;
        }
    }

    /** For a line that has just become free, or got its first event. */
    private void release(Line line) {
        if (line.size == 0) {
            lines.forget(line);
        } else if (line.isSpecial()) {
            special.add(line);
        } else {
            enter(fresh, line, line.size);
        }
    }

    private void enter(Chain chain, Line line, int events) {
        if (timed && chain.isEmpty()) {
            chain.since = System.nanoTime();
        }
        chain.add(line);
        chain.events += events;
    }

    /** Starts the round of the first fresh line, for single listeners. Null if that had only a void ticket. */
    @Nullable
    Job startSingle(Plan plan) {
        Line line = fresh.first();
        Job job = new SingleJob(plan, line, Objects.requireNonNull(line.first));
        startFresh(plan, 1);
        return line.isFree() ? null : job;
    }

    /** Starts the rounds of fresh lines, for a batch listener. Null if they had only void tickets. */
    @Nullable
    Job startBatch(Plan plan) {
        BatchJob job = new BatchJob(plan, 0, Math.min(batchSize, fresh.events));
        while (job.room() > 0 && !fresh.isEmpty()) {
            job.add(startFresh(plan, job.room()));
        }
        return job.size() == 0 ? null : job;
    }

    private Line startFresh(Plan plan, int limit) {
        Line line = fresh.remove();
        fresh.events -= line.size;
        if (line.first != null && line.first.item instanceof Ticket ticket) {
            Object item = ticket.claim();
            if (item == null) {
                lines.remove(line.first);
                release(line);
                return line;
            }
            line.first.item = item;
            ledger.took(1);
        }
        for (Pending event = line.first;
                event != null && event.replay == null && line.round < limit;
                event = event.nextOfKey) {
            event.started = true;
            line.round++;
        }
        begin(line, plan);
        return line;
    }

    /** Starts the round of the first special line. */
    Job startSpecial(Lineup lineup) {
        Line line = special.first();
        Pending event = Objects.requireNonNull(line.first);
        Receiver only = event.replay != null ? event.replay.receiver : lineup.stage(0)[0];
        Plan plan = new Plan(Lineup.EMPTY.with(only));
        Job job = new SingleJob(plan, line, event);
        special.remove();
        event.started = true;
        line.round = 1;
        begin(line, plan);
        return job;
    }

    /** Takes a replay out of a line that is not free, for a job that is in no round. */
    SingleJob takeOut(Pending event) {
        Receiver only = Objects.requireNonNull(event.replay).receiver;
        SingleJob job = new SingleJob(new Plan(Lineup.EMPTY.with(only)), new Line(null, null), event);
        lines.remove(event);
        return job;
    }

    private void begin(Line line, Plan plan) {
        line.plan = plan;
        line.cursor = line.first;
        plan.rounds++;
        started++;
    }

    /** For the first ready line. */
    Job goOnSingly() {
        Line line = ready.first();
        Job job = new SingleJob(Objects.requireNonNull(line.plan), line, Objects.requireNonNull(line.cursor));
        ready.remove();
        return job;
    }

    /** For as many of the rounds that are gathering at this stage as fit into a batch. */
    Job goOnTogether(Plan plan, int stage) {
        Chain gathered = plan.gathering[stage];
        BatchJob job = new BatchJob(plan, stage, Math.min(batchSize, gathered.events));
        while (!gathered.isEmpty() && gathered.first().round <= job.room()) {
            gathered.events -= gathered.first().round;
            job.add(gathered.remove());
        }
        return job;
    }

    /**
     * Moves a line on to its next place, after a job with it has finished. While the group is {@code taking}, a
     * round that single listeners get first grows event by event, for the batch listeners after them.
     */
    void moveOn(Line line, Job job, boolean taking) {
        job.leave(line);
        if (line.receiver == job.plan.lineup.stage(line.stage).length) {
            Pending next = Objects.requireNonNull(line.cursor).nextOfKey;
            boolean grows = taking && line.stage == 0 && !job.plan.isLast(0) && !job.plan.lineup.isBatched(0);
            if (grows && line.round < batchSize && next != null && next.isInLedger()) {
                next.started = true;
                line.round++;
            }
            pass(line, job.plan);
        }
        while (line.course != FailedBatch.Course.TOGETHER && line.cursor != null && !line.cursor.alone) {
            pass(line, job.plan);
        }
        if (line.cursor != null) {
            ready.add(line);
        } else if (line.round == 0) {
            end(line);
        } else {
            line.stage++;
            line.cursor = line.first;
            line.course = FailedBatch.Course.TOGETHER;
            if (job.plan.lineup.isBatched(line.stage)) {
                enter(job.plan.gathering[line.stage], line, line.round);
            } else {
                ready.add(line);
            }
        }
    }

    /** This stage is done with the event at the cursor. */
    private void pass(Line line, Plan plan) {
        Pending event = Objects.requireNonNull(line.cursor);
        line.cursor = event.nextOfKey != null && event.nextOfKey.started ? event.nextOfKey : null;
        line.receiver = 0;
        if (plan.isLast(line.stage)) {
            lines.remove(event);
            line.round--;
            if (event.replay != null) {
                replays.finish(event.replay, event.fate);
            } else {
                ledger.settle(event.fate, 1);
            }
        }
    }

    private void end(Line line) {
        Objects.requireNonNull(line.plan).rounds--;
        started--;
        line.plan = null;
        line.cursor = null;
        line.round = 0;
        line.stage = 0;
        line.receiver = 0;
        line.course = FailedBatch.Course.TOGETHER;
        releaseIfFree(line);
    }

    /** Also for a line whose job was given up on, once that has returned. */
    void releaseIfFree(Line line) {
        if (line.isFree()) {
            release(line);
        }
    }

    /** Takes events out that are in no round. They stay in the ledger. */
    void withdraw(List<Pending> events) {
        for (int i = 0; i < events.size(); i++) {
            lines.remove(events.get(i));
        }
        resort(fresh);
        resort(special);
    }

    /** Ends every round, and takes out these events, which must include all that are in one. */
    void abandon(List<Pending> events) {
        ready.clear();
        for (int i = 0; i < plans.size(); i++) {
            for (Chain gathered : plans.get(i).gathering) {
                gathered.clear();
            }
        }
        withdraw(events);
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i).line.plan != null) {
                end(events.get(i).line);
            }
        }
    }

    /** Enters each line of a chain of free ones anew, since its events may have changed. */
    private void resort(Chain chain) {
        long since = fresh.since;
        int count = 0;
        for (Line line = chain.isEmpty() ? null : chain.first(); line != null; line = line.nextInChain) {
            count++;
        }
        chain.events = 0;
        for (; count > 0; count--) {
            release(chain.remove());
        }
        fresh.since = since;
    }
}
