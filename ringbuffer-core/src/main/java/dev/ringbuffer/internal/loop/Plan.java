package dev.ringbuffer.internal.loop;

import java.util.stream.Stream;

/** A lineup, with the lines whose rounds wait for each of its batch listeners after the first stage. */
final class Plan {

    final Lineup lineup;
    final Chain[] gathering;

    /** How many lines have a round of this plan. */
    int rounds;

    Plan(Lineup lineup) {
        this.lineup = lineup;
        this.gathering = Stream.generate(Chain::new).limit(lineup.stages()).toArray(Chain[]::new);
    }

    boolean isLast(int stage) {
        return stage == lineup.stages() - 1;
    }
}
