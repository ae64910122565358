package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;

/** Gives up on the next event of a paused group, on the caller's thread. It keeps a ledger as a loop does. */
final class Skipper {

    final Ledger ledger = new Ledger();

    private final Feed feed;
    private final Control control;
    private final Calls calls;

    Skipper(Feed feed, Policy policy, Control control, Reporter reporter) {
        this.feed = feed;
        this.control = control;
        this.calls = new Calls(feed, policy, control, ledger, reporter, new Mishaps(ledger, reporter));
    }

    /** Returns whether there was an event to skip. */
    synchronized boolean skipNext() {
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
                fate = calls.skip(lineup, hand.get(0));
            }
        } finally {
            ledger.settle(fate, hand.size());
            feed.finish(hand);
        }
        return hand.size() > 0;
    }
}
