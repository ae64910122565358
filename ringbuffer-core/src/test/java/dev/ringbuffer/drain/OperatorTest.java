package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.Support;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.internal.sync.Backoff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Incurable errors, skips, replays and ages. The fixture takes an {@code IllegalArgumentException} for incurable. */
class OperatorTest extends DrainerFixture {

    private final List<Object> givenBack = Collections.synchronizedList(new ArrayList<>());

    @Override
    int letterRoom() {
        return 100_000;
    }

    private static void refuseIf(boolean condition) {
        if (condition) {
            throw new IllegalArgumentException();
        }
    }

    private boolean replay(Drainer drainer, int event) {
        return drainer.replay("l", event, () -> givenBack.add(event));
    }

    @Test
    void anIncurableErrorEndsEndlessTriesAtOnce() {
        maxAttempts = -1;
        offer(3);
        start(ring, single(event -> {
            seen.add(event);
            failIf(seen.size() == 2);
            refuseIf(event == 1);
        }));
        flush();

        assertThat(seen).containsExactly(0, 1, 1, 2);
        assertThat(deadLetters.snapshot()).containsExactly(1);
    }

    @Test
    void afterAnIncurableErrorEachEventOfTheBatchRidesOutAnOutageAlone() {
        maxAttempts = -1;
        split = true;
        offer(3);
        Drainer drainer = start(ring, batched(batch -> {
            seen.add(batch.toString());
            failIf(Set.of(1, 3, 4, 6).contains(seen.size()));
            refuseIf(batch.contains(1));
        }));
        flush();

        assertThat(seen).containsExactly("[0, 1, 2]", "[0, 1, 2]", "[0]", "[0]", "[0]", "[1]", "[1]", "[2]");
        assertThat(deadLetters.snapshot()).containsExactly(1);
        assertThat(drainer.stats().handled()).isEqualTo(2);
        assertThat(drainer.backlog().retrying()).isZero();
    }

    @Test
    void withoutSplittingAnIncurableErrorFailsTheWholeBatch() {
        maxAttempts = -1;
        offer(3);
        start(ring, batched(batch -> refuseIf(seen.add(batch))));
        flush();

        assertThat(seen).hasSize(1);
        assertThat(deadLetters.snapshot()).containsExactly(0, 1, 2);
    }

    @Test
    void inAPartialFailureEachEventsOwnErrorDecides() {
        maxAttempts = -1;
        offer(3);
        start(ring, new Listener("l", Integer.class, true, batch -> {
            if (seen.add(batch.toString()) && seen.size() == 1) {
                throw new PartialFailure(
                        Map.of(0, new IllegalArgumentException(), 2, new IllegalStateException()), Set.of());
            }
            return null;
        }));
        flush();

        assertThat(seen).containsExactly("[0, 1, 2]", "[2]");
        assertThat(deadLetters.snapshot()).containsExactly(0);
    }

    @Test
    void aSkipEndsTheRetriesOfEveryLoopAndHitsNoLaterCall() {
        maxAttempts = -1;
        concurrency = 2;
        offer(2);
        Drainer drainer = start(ring, single(event -> failIf(event < 2 || (seen.add(event) && seen.size() < 3))));
        eventually(() -> drainer.backlog().retrying() == 2);

        assertThat(drainer.skipRetries()).isEqualTo(2);
        flush();
        assertThat(drainer.skipRetries()).isZero();
        assertThat(drainer.skipNext()).as("not paused").isFalse();
        ring.offer(2);
        flush();

        assertThat(deadLetters.snapshot()).containsExactlyInAnyOrder(0, 1);
        assertThat(seen).containsExactly(2, 2, 2);
    }

    @Test
    void aSkippedBatchIsStillSplit() {
        maxAttempts = -1;
        split = true;
        offer(3);
        Drainer drainer = start(ring, batched(batch -> failIf(batch.contains(1))));
        eventually(() -> drainer.skipRetries() == 1);
        flush();

        assertThat(deadLetters.snapshot()).containsExactly(1);
        assertThat(drainer.stats().handled()).isEqualTo(2);
    }

    @Test
    void aSkipDuringTheLastTriesAloneGivesUpOnTheRest() {
        split = true;
        offer(3);
        Drainer drainer = start(ring, batched(batch -> {
            failIf(batch.size() > 1);
            seen.addAll(batch);
            gate.join();
        }));
        eventually(() -> !seen.isEmpty());

        assertThat(drainer.skipRetries()).isOne();
        gate.complete(null);
        flush();
        assertThat(seen).containsExactly(0);
        assertThat(deadLetters.snapshot()).containsExactly(1, 2);
    }

    @Test
    void aReplayDoesNotWaitForABatchToFillAndAFlushWaitsForIt() {
        maxDelay = Duration.ofDays(1);
        Drainer drainer = start(ring, batched(batch -> {
            seen.add(batch.toString());
            if (batch.contains(7)) {
                gate.join();
            }
        }));
        offer(1);
        eventually(() -> drainer.stats().inFlight() == 1);

        assertThat(replay(drainer, 7)).isTrue();
        eventually(() -> seen.equals(List.of("[0]", "[7]")));
        assertThat(Drainer.flush(drainers, Duration.ofMillis(20))).isFalse();
        assertThat(drainer.backlog().replaying()).isOne();
        assertThat(drainer.backlog().oldestAge()).isGreaterThanOrEqualTo(Duration.ofMillis(20));
        gate.complete(null);
        flush();
        assertThat(drainer.backlog()).isEqualTo(new Backlog(Duration.ZERO, 0, 0, 1, 0));
    }

    @Test
    void replaysAndNewEventsTakeTurns() {
        batchSize = 2;
        Drainer drainer = start(ring, single(seen::add));
        drainer.pause();
        IntStream.range(10, 14).forEach(event -> replay(drainer, event));
        offer(4);
        assertThat(seen).isEmpty();
        drainer.resume();
        flush();

        assertThat(seen).containsExactlyInAnyOrder(0, 1, 2, 3, 10, 11, 12, 13);
        assertThat(seen).containsSubsequence(0, 13).containsSubsequence(10, 3).containsSubsequence(10, 11, 12, 13);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatAShutdownLeavesOfTheReplaysIsGivenBackInOrder(boolean hangs) {
        maxAttempts = -1;
        shutdownTimeout = Duration.ofMillis(50);
        Drainer drainer = start(ring, new Listener("l", Integer.class, false, event -> {
            seen.add(event);
            if (hangs) {
                gate.get();
            }
            throw new IllegalStateException();
        }));
        IntStream.range(0, 3).forEach(event -> replay(drainer, event));
        eventually(() -> !seen.isEmpty());
        Drainer.stop(drainers);

        eventually(() -> threads.stream().noneMatch(Thread::isAlive));
        assertThat(givenBack).containsExactly(0, 1, 2);
        assertThat(deadLetters.size()).isZero();
        assertThat(drainer.backlog()).isEqualTo(new Backlog(Duration.ZERO, 0, 0, 0, 0));
        assertThat(drainer.whyNoReplay("l", 3)).isEqualTo("is stopped");
        assertThat(replay(drainer, 3)).isFalse();
    }

    @Test
    void everyReplayIsFinishedOrGivenBackAmongSkipsPausesAndRestarts() throws Exception {
        maxAttempts = 3;
        concurrency = 3;
        Set<Integer> handled = ConcurrentHashMap.newKeySet();
        Drainer drainer = start(ring, single(event -> {
            failIf(event % 500 == 1);
            refuseIf(event % 7 == 0);
            assertThat(handled.add(event)).isTrue();
        }));

        List<Future<?>> operators = spawn(2, thread -> () -> {
            for (int event = thread; event < 20_000; event += 2) {
                if (event % 3 == 0 ? !ring.offer(event) : !replay(drainer, event)) {
                    givenBack.add(event);
                }
            }
        });
        while (!operators.stream().allMatch(Future::isDone)) {
            drainer.pause();
            drainer.skipRetries();
            drainer.skipNext();
            Drainer.stop(drainers);
            start(drainer).resume();
            Support.giveWay();
        }
        join(operators);
        flush();

        List<Object> all = new ArrayList<>(handled);
        all.addAll(deadLetters.snapshot());
        all.addAll(givenBack);
        assertThat(all.stream().mapToInt(Integer.class::cast).sorted().toArray())
                .isEqualTo(IntStream.range(0, 20_000).toArray());
        assertThat(drainer.backlog().replayed() + ring.stats().consumed())
                .isEqualTo(handled.size() + (long) deadLetters.size());
    }

    @Test
    void theAgeIsThatOfTheEventInHandWhileItsRingIsLapped() {
        ring = Ring.<Integer>builder("r").mode(Mode.OVERWRITE).capacity(2).build();
        Drainer drainer = start(ring, single(event -> gate.join()));
        offer(1);
        eventually(() -> drainer.backlog().oldestAge().toMillis() > 200);
        offer(10);

        assertThat(drainer.backlog().oldestAge().toMillis()).isGreaterThan(200);
    }

    @Test
    void aSplitBatchInAnOutageHasInFlightOnlyWhatIsHeldUp() {
        maxAttempts = -1;
        split = true;
        shutdownTimeout = Duration.ofMillis(50);
        offer(5);
        Drainer drainer = start(ring, batched(batch -> {
            refuseIf(batch.contains(2));
            failIf(batch.contains(3));
        }));
        eventually(() -> drainer.stats().inFlight() == 2);
        Drainer.stop(drainers);

        assertThat(drainer.stats())
                .extracting("handled", "deadLettered", "failed")
                .containsExactly(2L, 1L, 2L);
    }

    @Test
    void aCallIsRetryingUntilItsLastTryEndsSoThatASecondSkipHitsNothingElse() {
        maxAttempts = -1;
        offer(1);
        Drainer drainer = start(ring, single(event -> {
            if (seen.add(event) && seen.size() == 2) {
                gate.join();
            }
            failIf(true);
        }));
        eventually(() -> seen.size() == 2);

        assertThat(List.of(
                        drainer.skipRetries(),
                        drainer.skipRetries(),
                        drainer.backlog().retrying()))
                .containsOnly(1);
    }

    @Test
    void onAPausedRingAWaitingReplayIsTheNextToBeSkipped() {
        Drainer drainer = start(ring, single(seen::add));
        drainer.pause();
        offer(1);
        replay(drainer, 7);

        assertThat(drainer.skipNext()).isTrue();
        drainer.resume();
        flush();
        assertThat(givenBack).containsExactly(7);
        assertThat(seen).containsExactly(0);
    }

    @Test
    void afterASlowTurnOfReplaysCompetingLoopsServeManyNewEvents() {
        concurrency = 2;
        Drainer drainer = start(ring, single(event -> {
            seen.add(event);
            Backoff.pause(event < 100 ? 300_000 : 2_000_000);
        }));
        drainer.pause();
        IntStream.range(100, 500).forEach(event -> replay(drainer, event));
        offer(60);
        drainer.resume();
        flush();

        assertThat(seen.indexOf(59))
                .as("one new event for each turn would put it last")
                .isLessThan(seen.indexOf(499));
    }

    @Test
    void aShutdownWaitsForTheReplayThatAPausedRingHasInHandAndForWhatItPassesOn() throws Exception {
        Ring<Integer> next = ring();
        start(next, single(seen::add));
        Drainer drainer = start(ring, single(event -> {
            seen.add("begun");
            gate.join();
            next.offer(event);
        }));
        replay(drainer, 7);
        eventually(() -> !seen.isEmpty());
        drainer.pause();

        Future<?> shutdown = Support.spawnUntilParked(() -> Drainer.stop(drainers));
        gate.complete(null);
        shutdown.get();
        assertThat(seen).containsExactly("begun", 7);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSkipOutlastsAnotherReaderThatHasTheTurn(boolean keyed) {
        orderBy = keyed ? event -> event : null;
        offer(2);
        Future<?> reader = Support.spawnUntilParked(() -> ring.drain(event -> gate.join(), 1));
        AtomicInteger takes = new AtomicInteger();
        Drainer drainer = drainer(ring, Subject.spyOn((Source) ring, "take", arguments -> {
            if (takes.incrementAndGet() == 2) {
                gate.complete(null);
                eventually(reader::isDone);
            }
        }));
        drainer.pause();
        start(drainer, single(seen::add));

        assertThat(drainer.skipNext()).isTrue();
        assertThat(deadLetters.snapshot()).containsExactly(1);
        assertThat(drainer.skipNext()).as("none is left").isFalse();
        Drainer.stop(drainers);
        drainers.clear(); // the other reader's event has no fate here
    }
}
