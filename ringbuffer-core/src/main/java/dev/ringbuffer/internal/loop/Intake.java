package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Hold;
import dev.ringbuffer.internal.feed.Key;
import dev.ringbuffer.internal.feed.Ticket;
import dev.ringbuffer.internal.feed.Unreadable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Moves events from the feed, and replays from their list, into the lines of their keys. Under the scheduler's lock. */
final class Intake {

    final Taking.Load load = new Taking.Load();

    private final Feed feed;
    private final Replays replays;
    private final Ledger ledger;
    private final Rounds rounds;
    private final Function<Object, ?> keys;

    /** Taken and, from {@link #filed} on, not yet in a line, which lasts only while memory is short. */
    private @Nullable Hand hand;

    private int filed;
    private @Nullable Taking taking;

    Intake(Feed feed, Replays replays, Ledger ledger, Rounds rounds, Function<Object, ?> keys) {
        this.feed = feed;
        this.replays = replays;
        this.ledger = ledger;
        this.rounds = rounds;
        this.keys = keys;
    }

    /** Returns whether it got any. */
    boolean takeEvents(int limit) {
        Hand fresh = begin();
        try {
            feed.take(fresh, limit);
        } finally {
            ledger.took(feed.givesTickets() ? 0 : fresh.size());
        }
        fileAll();
        return fresh.size() > 0;
    }

    /** Returns whether it got one. */
    boolean takeReplay() {
        Hand fresh = begin();
        Replays.Replay replay = replays.take();
        if (replay != null) {
            fresh.add(replay);
        }
        fileAll();
        return replay != null;
    }

    private Hand begin() {
        fileAll();
        Hand fresh = new Hand();
        hand = fresh;
        return fresh;
    }

    /** Until this has returned, the lines may lack events that have left the feed. */
    void fileAll() {
        Hand taken = hand;
        if (taken == null) {
            return;
        }
        taken.decode();
        long first = taken.size() == 0 ? 0 : feed.position() - taken.size();
        Hold hold = taken.hold();
        if (hold != null && taking == null) {
            taking = new Taking(taken, hold, rounds.lines.end(), load);
        }
        for (; filed < taken.size(); filed++) {
            Object item = taken.get(filed);
            if (item instanceof Ticket ticket) {
                rounds.add(rounds.lines.of(ticket.key()), ticket, null, ticket.position(), null);
            } else if (item instanceof Replays.Replay replay) {
                rounds.add(lineOf(replay.items.get(0)), replay.items.get(0), replay, Long.MAX_VALUE, null);
            } else {
                rounds.add(lineOf(Envelope.open(item)), item, null, first + filed, taking);
            }
        }
        hand = null;
        filed = 0;
        taking = null;
    }

    private Line lineOf(Object event) {
        if (event instanceof Unreadable stored) {
            return new Line(null, stored.error());
        }
        Key key;
        try {
            key = new Key(keys.apply(event));
        } catch (OutOfMemoryError e) {
            throw e; // which is not the event's fault
        } catch (Throwable e) {
            return new Line(null, e);
        }
        return rounds.lines.of(key);
    }
}
