package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Ticket;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loops that share a {@link Scheduler}, so that each key's events keep their order. This is its face to other threads.
 */
final class KeyDispatch implements Dispatch {

    private final Feed feed;
    private final Policy policy;
    private final Control control;
    private final Reporter reporter;
    private final Scheduler scheduler;
    private final Lines lines;

    /** {@code keys} is not needed for tickets, which have theirs. */
    KeyDispatch(Feed feed, Policy policy, Control control, Reporter reporter, @Nullable Function<Object, ?> keys) {
        this.feed = feed;
        this.policy = policy;
        this.control = control;
        this.reporter = reporter;
        this.scheduler = new Scheduler(feed, policy, control, keys != null ? keys : event -> null);
        this.lines = scheduler.rounds.lines;
        feed.clearAlso(this::dropSetAside);
    }

    @Override
    public Loop newLoop() {
        return new KeyLoop(feed, policy, control, reporter, scheduler);
    }

    @Override
    public Ledger ledger() {
        return scheduler.ledger;
    }

    private <T> T locked(Supplier<T> work) {
        return scheduler.lock.get(() -> {
            scheduler.intake.fileAll();
            return work.get();
        });
    }

    /** What a paused group has set aside is not waited for, like what is in its ring. */
    @Override
    public BooleanSupplier mark(List<Loop> loops) {
        long end = locked(lines::end);
        return () -> locked(() -> {
            Pending oldest = lines.oldest();
            return oldest == null || oldest.number >= end || (!control.isTaking() && !scheduler.rounds.anyStarted());
        });
    }

    @Override
    public long oldestPosition(List<Loop> loops) {
        List<Pending> oldest = locked(() -> lines.where(event -> event.replay == null, 1));
        return oldest.isEmpty() ? Long.MAX_VALUE : oldest.get(0).position;
    }

    @Override
    public int retrying(List<Loop> loops) {
        return locked(scheduler::retrying) + Retry.count(loops);
    }

    @Override
    public int skipRetries(List<Loop> loops) {
        return locked(scheduler::skipRetries) + Retry.skipAll(loops);
    }

    @Override
    public boolean skipNext() {
        Lineup lineup = control.lineup();
        if (lineup.stages() == 0 || !control.isPaused()) {
            return false;
        }
        if (giveBackNextReplay()) {
            return true;
        }
        Ledger own = new Ledger();
        Calls calls = new Calls(feed, policy, control, own, reporter, new Mishaps(own, reporter));
        Hand hand = new Hand();
        List<Taking> pinned = new ArrayList<>(1);
        Fate fate = Fate.FAILED;
        try {
            if (locked(() -> withdrawNext(hand, pinned))) {
                fate = calls.skip(lineup, hand.get(0));
            }
        } finally {
            scheduler.lock.run(() -> pinned.forEach(Taking::unpin));
            settle(fate, hand.size());
        }
        return hand.size() > 0;
    }

    private boolean giveBackNextReplay() {
        List<Pending> filed = locked(() -> {
            List<Pending> next = lines.where(event -> !event.started && event.replay != null, 1);
            scheduler.rounds.withdraw(next);
            return next;
        });
        filed.forEach(event -> control.replays.giveBack(Objects.requireNonNull(event.replay)));
        return !filed.isEmpty() || control.replays.giveBackNext();
    }

    private boolean withdrawNext(Hand hand, List<Taking> pinned) {
        while (hand.size() == 0) {
            List<Pending> next = lines.where(event -> !event.started && event.replay == null, 1);
            if (!next.isEmpty()) {
                Taking taking = next.get(0).taking;
                if (taking != null) { // a file keeps the event until it has its letter
                    pinned.add(taking);
                    taking.pin();
                }
                scheduler.rounds.withdraw(next);
                Object item = next.get(0).item instanceof Ticket ticket ? ticket.claim() : next.get(0).item;
                if (item != null) {
                    hand.add(item);
                    scheduler.ledger.took(next.get(0).isInLedger() ? 0 : 1);
                }
            } else if (!scheduler.intake.takeEvents(1)) {
                return false;
            }
        }
        return true;
    }

    private void settle(Fate fate, int events) {
        scheduler.lock.lockAsOutsider();
        try {
            scheduler.ledger.settle(fate, events);
            scheduler.changed();
        } finally {
            scheduler.lock.unlock();
        }
    }

    @Override
    public List<Object> setAside() {
        return locked(() -> itemsOf(lines.where(event -> !event.started, Integer.MAX_VALUE)));
    }

    private static List<Object> itemsOf(List<Pending> events) {
        return events.stream()
                .filter(Pending::isInLedger)
                .map(event -> event.item)
                .toList();
    }

    /** They have left the ring as consumed, so they have failed. A ticket that is not void is of a later write. */
    private List<Object> dropSetAside() {
        return locked(() -> {
            List<Pending> waiting = lines.where(
                    event -> !event.started
                            && (event.item instanceof Ticket ticket ? ticket.isVoid() : event.replay == null),
                    Integer.MAX_VALUE);
            List<Object> dropped = itemsOf(waiting);
            scheduler.rounds.withdraw(waiting);
            settle(Fate.FAILED, dropped.size());
            return dropped;
        });
    }

    /** What is set aside stays, as if in the ring, for a restart. Replays go, since their list gives them back. */
    @Override
    public List<Object> abandon(List<Loop> loops) {
        return locked(() -> {
            if (feed.isDurable()) {
                return giveAllBack(loops);
            }
            List<Pending> begun = lines.where(event -> event.started || event.replay != null, Integer.MAX_VALUE);
            List<Object> items = itemsOf(begun);
            loops.forEach(loop -> loop.ledger.close()); // or a call that fails now would also leave a letter
            scheduler.abandon(begun);
            settle(Fate.FAILED, items.size());
            return items;
        });
    }

    /**
     * The feed comes first, or taking the events out of their lines would finish them. Returns those that it has lost.
     */
    private List<Object> giveAllBack(List<Loop> loops) {
        List<Pending> all = lines.where(event -> true, Integer.MAX_VALUE);
        Leftovers leftovers = new Leftovers();
        all.stream().filter(Pending::isInLedger).forEach(event -> leftovers.add(event.position, List.of(event.item)));
        int events = leftovers.size();
        loops.forEach(loop -> loop.ledger.close());
        List<Object> gone = leftovers.giveBackTo(feed);
        scheduler.abandon(all);
        scheduler.ledger.took(gone.size() - events);
        settle(Fate.FAILED, gone.size());
        return gone;
    }
}
