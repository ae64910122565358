package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Loops that take whatever comes next, each into its own ledger. */
final class Competition implements Dispatch {

    /** Of the events that were skipped. */
    private final Ledger ledger = new Ledger();

    private final Feed feed;
    private final Policy policy;
    private final Reporter reporter;
    private final Control control;
    private final Calls calls;

    Competition(Feed feed, Policy policy, Control control, Reporter reporter) {
        this.policy = policy;
        this.reporter = reporter;
        this.feed = feed;
        this.control = control;
        this.calls = new Calls(feed, policy, control, ledger, reporter, new Mishaps(ledger, reporter));
    }

    @Override
    public Loop newLoop() {
        return new DrainLoop(feed, policy, control, reporter);
    }

    @Override
    public Ledger ledger() {
        return ledger;
    }

    @Override
    public BooleanSupplier mark(List<Loop> loops) {
        List<BooleanSupplier> marks = loops.stream().map(Competition::mark).toList();
        BooleanSupplier replayed = control.replays.mark();
        return () -> marks.stream().allMatch(BooleanSupplier::getAsBoolean)
                && (!control.replays.anyInHand() || replayed.getAsBoolean());
    }

    private static BooleanSupplier mark(Loop loop) {
        loop.awaitTake();
        long taken = loop.ledger.taken();
        return () -> loop.ledger.settled() >= taken || loop.ledger.isClosed();
    }

    @Override
    public long oldestPosition(List<Loop> loops) {
        long oldest = Long.MAX_VALUE;
        for (Loop loop : loops) {
            loop.awaitTake();
            oldest = Math.min(oldest, loop.ledger.oldestPosition());
        }
        return oldest;
    }

    @Override
    public int retrying(List<Loop> loops) {
        return Retry.count(loops);
    }

    @Override
    public int skipRetries(List<Loop> loops) {
        return Retry.skipAll(loops);
    }

    @Override
    public synchronized boolean skipNext() {
        Lineup lineup = control.lineup();
        if (!control.isPaused() || lineup.stages() == 0) {
            return false;
        }
        if (control.replays.giveBackNext()) { // it would come first
            return true;
        }
        Hand hand = new Hand();
        Fate fate = Fate.FAILED;
        try {
            try {
                feed.take(hand, 1);
            } finally {
                ledger.took(hand.size());
            }
            if (hand.size() > 0) {
                hand.decode();
                fate = calls.skip(lineup, hand.get(0));
            }
        } finally {
            hand.finish(hand.size());
            ledger.settle(fate, hand.size());
        }
        return hand.size() > 0;
    }
}
