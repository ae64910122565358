package dev.ringbuffer.internal.sync;

import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WaitersTest {

    private final AtomicBoolean ready = new AtomicBoolean();

    @Test
    void oneSignalReachesEveryWaiterInTurn() throws Exception {
        Waiters waiters = Waiters.fenced();
        List<Future<?>> parked =
                Stream.<Future<?>>generate(() -> park(waiters)).limit(3).toList();
        ready.set(true);
        waiters.signal();
        join(parked);
    }

    @Test
    void anUnfencedWaiterNoticesAStoreWhoseSignalMissedIt() throws Exception {
        Future<?> parked = park(Waiters.unfenced());
        ready.set(true);
        join(List.of(parked));
    }

    @Test
    void aSignalBetweenTheCheckAndTheParkIsNotLost() throws Exception {
        Waiters waiters = Waiters.fenced();
        BooleanSupplier justTooEarly = () -> {
            boolean seen = ready.getAndSet(true);
            waiters.signal();
            return seen;
        };
        join(List.of(spawn(() ->
                assertThat(waiters.await(justTooEarly, 0, Waiters.FOREVER)).isTrue())));
    }

    private Future<?> park(Waiters waiters) {
        return spawnUntilParked(
                () -> assertThat(waiters.await(ready::get, 0, Waiters.FOREVER)).isTrue());
    }
}
