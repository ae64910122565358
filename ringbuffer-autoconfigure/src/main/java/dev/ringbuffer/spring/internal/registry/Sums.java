package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.drain.Backlog;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.ConsumerStats;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The counts of a ring's listeners, from those of its groups. Times are the longest, and the error is the latest. */
final class Sums {

    static final DrainStats NEVER_DRAINED =
            new DrainStats(DrainStats.State.STOPPED, 0, 0, 0, 0, Duration.ZERO, 0, null);
    static final Backlog NO_BACKLOG = new Backlog(Duration.ZERO, 0, 0, 0, 0);

    private Sums() {}

    /** It is running if any group is, and otherwise paused if any is. */
    static DrainStats of(DrainStats one, DrainStats other) {
        return new DrainStats(
                Collections.min(List.of(one.state(), other.state())),
                one.handled() + other.handled(),
                one.deadLettered() + other.deadLettered(),
                one.failed() + other.failed(),
                one.inFlight() + other.inFlight(),
                Collections.max(List.of(one.busy(), other.busy())),
                one.deadLoops() + other.deadLoops(),
                Stream.concat(Stream.ofNullable(one.lastError()), Stream.ofNullable(other.lastError()))
                        .max(Comparator.comparing(DrainStats.LastError::at))
                        .orElse(null));
    }

    static Backlog of(Backlog one, Backlog other) {
        return new Backlog(
                Collections.max(List.of(one.oldestAge(), other.oldestAge())),
                one.retrying() + other.retrying(),
                one.replaying() + other.replaying(),
                one.replayed() + other.replayed(),
                one.replayFailures() + other.replayFailures());
    }

    static ConsumerStats of(DrainStats loops, Backlog backlog) {
        return new ConsumerStats(
                loops.state(),
                loops.handled(),
                loops.deadLettered(),
                loops.failed(),
                loops.inFlight(),
                backlog.retrying(),
                backlog.replaying(),
                backlog.replayed(),
                backlog.replayFailures(),
                loops.busy(),
                backlog.oldestAge(),
                loops.lastError());
    }
}
