package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One batch on its way through the stages of a {@link Lineup}. The last stage enters each event's fate in the ledger. */
final class Delivery implements FailedBatch.Progress {

    final Hand hand = new Hand();

    /** Whether the first stage gets each event as it is taken, and not once the batch is gathered. */
    final boolean servesAsTaken;

    private final Feed feed;
    private final Calls calls;
    private final Ledger ledger;
    private final Mishaps mishaps;
    private Lineup lineup;

    /** As the feed had it after the last take: what is overwritten while listeners run comes after this batch. */
    private long missed;

    /** The worst fate so far of the events, by index, that a stage gave up on. Null until there is one. */
    private @Nullable Fate @Nullable [] setbacks;

    // Of the batch listener that is being served: where its items are in the hand, or null if it gets all; whether it
    // is the last stage; and how many of its items' fates are noted, and of the hand's events are settled.
    private int @Nullable [] picked;
    private boolean settles;
    private int noted;
    private int settled;

    Delivery(Lineup lineup, boolean servesAsTaken, Feed feed, Calls calls, Ledger ledger, Mishaps mishaps) {
        this.lineup = lineup;
        this.servesAsTaken = servesAsTaken;
        this.feed = feed;
        this.calls = calls;
        this.ledger = ledger;
        this.mishaps = mishaps;
    }

    /** Whether the batch can grow with the listeners of {@code now}. One that only waits to fill up adopts them. */
    @SuppressWarnings("ReferenceEquality")
    boolean goOnWith(Lineup now) {
        if (now != lineup && !servesAsTaken && hand.size() > 0 && now.stages() > 0) {
            lineup = now;
        }
        return now == lineup;
    }

    /** Gives the event that was just taken to the first stage. */
    void serveNewest() {
        if (hasStagesLeft()) {
            missed = feed.missed();
        }
        serve(0, hand.size() - 1);
    }

    /** Whether some stage waits for the batch to be gathered. */
    boolean hasStagesLeft() {
        return !servesAsTaken || lineup.stages() > 1;
    }

    /** Gives the batch to those stages, and returns the nanoseconds that they took. */
    long serveStagesLeft() {
        long start = Clock.exact();
        if (!servesAsTaken) {
            missed = feed.missed();
        }
        for (int stage = servesAsTaken ? 1 : 0; stage < lineup.stages(); stage++) {
            serve(stage, 0);
        }
        return Clock.exact() - start;
    }

    private void serve(int stage, int from) {
        boolean last = stage == lineup.stages() - 1;
        if (lineup.isBatched(stage)) {
            serveBatch(lineup.stage(stage)[0], last);
        } else {
            serveSingly(lineup.stage(stage), from, last);
        }
    }

    /** As the last stage, it settles each event as soon as all have seen it, so that a slow listener's progress shows. */
    private void serveSingly(Receiver[] receivers, int from, boolean last) {
        for (int i = from, end = hand.size(); i < end && !ledger.isClosed(); i++) {
            Object item = hand.get(i);
            Object event = Envelope.open(item);
            boolean claimed = false;
            for (Receiver receiver : receivers) {
                if (receiver.takes(event)) {
                    claimed = true;
                    note(i, calls.single(receiver, item));
                }
            }
            if (last) {
                settle(i, claimed);
            }
        }
    }

    private void serveBatch(Receiver receiver, boolean last) {
        settles = last;
        noted = 0;
        List<Object> items;
        long lostBefore;
        while (true) {
            try {
                picked = takesAll(receiver) ? null : indexesFor(receiver);
                items = picked == null
                        ? hand.items()
                        : IntStream.of(picked).mapToObj(hand::get).toList();
                lostBefore = items.isEmpty() ? 0 : receiver.lostSinceLastBatch(missed);
                break;
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
        if (!items.isEmpty()) {
            Fate[] fates = calls.batch(receiver, items, lostBefore, this);
            reached(fates, fates.length);
        }
        if (last && picked == null && setbacks == null) {
            finish(hand.size());
            ledger.settle(Fate.HANDLED, hand.size() - settled);
        } else if (last) {
            settleUpTo(hand.size());
        }
    }

    /** So that an outage in the middle of a split batch leaves in flight only what it holds up. */
    @Override
    public void reached(Fate[] fates, int count) {
        for (; noted < count; noted++) {
            int index = picked == null ? noted : picked[noted];
            note(index, fates[noted]);
            if (settles) {
                settleUpTo(index + 1);
            }
        }
    }

    private void settleUpTo(int end) {
        for (; settled < end; settled++) {
            settle(settled, false);
        }
    }

    private boolean takesAll(Receiver receiver) {
        for (int i = 0; i < hand.size(); i++) {
            if (!receiver.takes(Envelope.open(hand.get(i)))) {
                return false;
            }
        }
        return true;
    }

    private int[] indexesFor(Receiver receiver) {
        return IntStream.range(0, hand.size())
                .filter(i -> receiver.takes(Envelope.open(hand.get(i))))
                .toArray();
    }

    private void note(int index, Fate fate) {
        if (fate != Fate.HANDLED) {
            setbacksUpTo(index)[index] = fateOf(index).orWorse(fate);
        }
    }

    private @Nullable Fate[] setbacksUpTo(int index) {
        while (setbacks == null || index >= setbacks.length) {
            try {
                setbacks = setbacks == null ? new Fate[hand.size()] : Arrays.copyOf(setbacks, 2 * hand.size());
            } catch (VirtualMachineError e) {
                mishaps.waitOut(e);
            }
        }
        return setbacks;
    }

    private Fate fateOf(int index) {
        Fate fate = setbacks == null || index >= setbacks.length ? null : setbacks[index];
        return fate == null ? Fate.HANDLED : fate;
    }

    /** {@code claimed} is true if some listener is known to take the event. */
    private void settle(int index, boolean claimed) {
        boolean taken = claimed || lineup.anyTakes(Envelope.open(hand.get(index)));
        Fate fate = taken ? fateOf(index) : calls.unclaimed(hand.get(index));
        finish(index + 1);
        ledger.settle(fate, 1);
    }

    /** Before the ledger has them, so that whoever has flushed finds them finished in the ring too. */
    private void finish(int count) {
        if (hand.hold() != null && !ledger.isClosed()) {
            hand.finish(count);
        }
    }
}
