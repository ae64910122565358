package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One batch on its way through the stages of a {@link Lineup}. The last stage enters each event's fate in the ledger. */
final class Delivery {

    final Hand hand = new Hand();

    /** Whether the first stage gets each event as it is taken, and not once the batch is gathered. */
    final boolean servesAsTaken;

    private final Feed feed;
    private final Calls calls;
    private final Ledger ledger;
    private Lineup lineup;

    /** As the feed had it after the last take: what is overwritten while listeners run comes after this batch. */
    private long missed;

    /** The worst fate so far of the events, by index, that a stage gave up on. Null until there is one. */
    private @Nullable Map<Integer, Fate> setbacks;

    Delivery(Lineup lineup, boolean servesAsTaken, Feed feed, Calls calls, Ledger ledger) {
        this.lineup = lineup;
        this.servesAsTaken = servesAsTaken;
        this.feed = feed;
        this.calls = calls;
        this.ledger = ledger;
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
        if (last && !ledger.isClosed()) {
            feed.finish(hand);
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
        int[] picked = takesAll(receiver)
                ? null
                : IntStream.range(0, hand.size())
                        .filter(i -> receiver.takes(Envelope.open(hand.get(i))))
                        .toArray();
        List<Object> items = picked == null
                ? hand.items()
                : IntStream.of(picked).mapToObj(hand::get).toList();
        if (!items.isEmpty()) {
            List<Fate> fates = calls.batch(receiver, items, receiver.lostSinceLastBatch(missed));
            for (int i = 0; i < fates.size(); i++) {
                note(picked == null ? i : picked[i], fates.get(i));
            }
        }
        if (last && picked == null && setbacks == null) {
            ledger.settle(Fate.HANDLED, hand.size());
        } else if (last) {
            for (int i = 0; i < hand.size(); i++) {
                settle(i, false);
            }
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

    private void note(int index, Fate fate) {
        if (fate != Fate.HANDLED) {
            if (setbacks == null) {
                setbacks = new HashMap<>();
            }
            setbacks.merge(index, fate, Fate::orWorse);
        }
    }

    /** {@code claimed} is true if some listener is known to take the event. */
    private void settle(int index, boolean claimed) {
        if (claimed || lineup.anyTakes(Envelope.open(hand.get(index)))) {
            ledger.settle(setbacks == null ? Fate.HANDLED : setbacks.getOrDefault(index, Fate.HANDLED), 1);
        } else {
            ledger.settle(calls.unclaimed(hand.get(index)), 1);
        }
    }
}
