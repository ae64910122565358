package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.request.RequestRing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An event's key is its tens: 10, 11 and 12 are the events of key 1, in their order. */
class KeyOrderTest extends DrainerFixture {

    KeyOrderTest() {
        orderBy = event -> (Integer) event / 10;
    }

    @Override
    int letterRoom() {
        return 100;
    }

    private void write(int... events) {
        IntStream.of(events).forEach(event -> assertThat(ring.offer(event)).isTrue());
    }

    private Listener hangingOn(int hung) {
        return single(event -> {
            seen.add(event);
            if (event == hung) {
                gate.join();
            }
        });
    }

    @Test
    void withOneKeyHungAndTwoLoopsAllOthersAreServed() {
        concurrency = 2;
        write(10, 11);
        IntStream.range(2, 50).forEach(key -> write(10 * key));
        Drainer drainer = start(ring, hangingOn(10));

        eventually(() -> drainer.stats().handled() == 48);
        assertThat(drainer.stats().inFlight()).isEqualTo(2);
        assertThat(drainer.setAside()).containsExactly(11);
        eventually(() -> !drainer.backlog().oldestAge().isZero());
        gate.complete(null);
        flush();
        assertThat(seen).hasSize(50).endsWith(11);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBackOffHoldsItsKeysAndNoLoop(boolean batches) {
        maxAttempts = -1;
        backoff = Duration.ofDays(1);
        Drainer drainer = start(
                ring,
                batches
                        ? batched(batch -> failIf(seen.addAll(batch) && batch.contains(10)))
                        : single(event -> failIf(seen.add(event) && event == 10)));
        write(10);
        eventually(() -> drainer.backlog().retrying() == 1);
        write(11, 20, 21);

        eventually(() -> drainer.stats().handled() == 2);
        assertThat(drainer.skipRetries()).isOne();
        flush();
        assertThat(seen).as("after a dead letter its key goes on").containsExactly(10, 20, 21, 11);
        assertThat(deadLetters.snapshot()).containsExactly(10);
    }

    @Test
    void aListenerKeepsItsTriesAfterAnotherHasGivenUpAtOnce() {
        maxAttempts = 5;
        write(10);
        Listener hopeless = single(event -> {
            throw new IllegalArgumentException();
        });
        start(ring, hopeless, single(event -> failIf(seen.add(event) && seen.size() < 3)));

        flush();
        assertThat(seen).containsExactly(10, 10, 10);
    }

    @Test
    void retriesWithoutAPauseStarveNoOtherKey() {
        maxAttempts = -1;
        backoff = Duration.ZERO;
        write(10, 20, 30);
        Drainer drainer = start(ring, single(event -> failIf(event == 10 && !gate.isDone())));

        eventually(() -> drainer.stats().handled() == 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void atMostCapacityEventsWaitOutsideTheRingWhichThenFills(boolean oneKey) {
        ring = Ring.<Integer>builder("r").capacity(4).build();
        maxAttempts = -1;
        Drainer drainer = start(ring, single(event -> failIf(!gate.isDone() || !seen.add(event))));
        List<Integer> events =
                IntStream.range(0, 8).mapToObj(i -> oneKey ? i : 10 * i).toList();
        events.forEach(event -> eventually(() -> ring.offer(event)));

        assertThat(Drainer.flush(drainers, Duration.ofMillis(30))).isFalse();
        eventually(() -> drainer.stats().inFlight() == 4);
        assertThat(ring.offer(9)).isFalse();
        gate.complete(null);
        flush();
        assertThat(seen).containsExactlyInAnyOrderElementsOf(events);
    }

    @Test
    void aBatchHasManyKeysAndManyEventsOfEachAndWaitsToFill() {
        batchSize = 5;
        maxDelay = Duration.ofDays(1);
        Drainer drainer = start(ring, batched(seen::add));
        write(10, 20, 11, 21);
        eventually(() -> drainer.stats().inFlight() == 4);
        assertThat(seen).isEmpty();
        write(12, 22);

        eventually(() -> seen.size() == 1);
        flush();
        assertThat(seen).containsExactly(List.of(10, 11, 12, 20, 21), List.of(22));
    }

    @Test
    void aBatchGoesOutAfterMaxDelayAlsoBehindASingleListener() {
        maxDelay = Duration.ofMillis(20);
        write(10, 20);
        start(ring, single(seen::add), batched(seen::addAll));

        eventually(() -> seen.equals(List.of(10, 20, 10, 20)));
    }

    @Test
    void theKeysOfASplitBatchGoOnEachByItself() {
        maxAttempts = -1;
        split = true;
        write(10, 11, 20, 21, 30);
        Drainer drainer = start(ring, batched(batch -> {
            if (batch.contains(20)) {
                throw new IllegalArgumentException();
            }
            failIf(batch.contains(10) && !gate.isDone());
            seen.addAll(batch);
        }));

        eventually(() -> drainer.stats().handled() == 2);
        assertThat(seen).containsExactlyInAnyOrder(21, 30);
        gate.complete(null);
        flush();
        assertThat(seen).endsWith(10, 11);
        assertThat(deadLetters.snapshot()).containsExactly(20);
    }

    @Test
    void anEventWithoutAKeyFailsAloneAndNullIsAKey() {
        orderBy = event -> (Integer) event < 10 ? null : 100 / ((Integer) event - 10);
        concurrency = 2;
        write(1, 10, 2, 20);
        Drainer drainer = start(ring, hangingOn(1));

        eventually(() -> drainer.stats().handled() == 1 && drainer.stats().deadLettered() == 1);
        assertThat(deadLetters.snapshot()).containsExactly(10);
        assertThat(drainer.setAside()).containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPauseStartsNothingThatIsSetAsideAndSkipAndClearCountIt(boolean batchAfter) {
        concurrency = 2;
        List<Integer> evicted = new ArrayList<>();
        ring = Ring.<Integer>builder("r").onEvict(evicted::add).build();
        write(10, 11, 12, 13);
        Drainer drainer = batchAfter ? start(ring, hangingOn(10), batched(batch -> {})) : start(ring, hangingOn(10));
        eventually(() -> drainer.stats().inFlight() == 4);
        drainer.pause();
        gate.complete(null);
        eventually(() -> drainer.stats().handled() == 1);
        write(20);

        assertThat(drainer.skipNext()).isTrue();
        assertThat(ring.clear()).isEqualTo(3);
        drainer.resume();
        write(14);
        flush();
        assertThat(seen).containsExactly(10, 14);
        assertThat(deadLetters.snapshot()).containsOnly(11);
        assertThat(evicted).containsExactlyInAnyOrder(12, 13, 20);
        assertThat(drainer.stats().failed()).isEqualTo(2);
        assertThat(ring.stats().discarded()).isOne();
    }

    @Test
    void aReplayWaitsForItsKey() {
        concurrency = 2;
        write(11);
        Drainer drainer = start(ring, hangingOn(11));
        eventually(() -> !seen.isEmpty());
        drainer.replay("l", 10, () -> {});
        drainer.replay("l", 20, () -> {});

        eventually(() -> drainer.backlog().replayed() == 1);
        gate.complete(null);
        flush();
        assertThat(seen).containsExactly(11, 20, 10);
    }

    @Test
    void afterAShutdownTimedOutAKeyStaysHeldUntilItsCallReturns() {
        concurrency = 2;
        shutdownTimeout = Duration.ofMillis(50);
        write(10, 11);
        Drainer drainer = start(ring, hangingOn(10));
        eventually(() -> drainer.stats().inFlight() == 2);
        Drainer.stop(drainers);
        assertThat(abandoned).containsExactly(10);
        assertThat(drainer.stats()).extracting("failed", "inFlight").containsExactly(1L, 1L);

        start(drainer);
        write(20);
        eventually(() -> drainer.stats().handled() == 1);
        assertThat(seen).containsExactly(10, 20);
        gate.complete(null);
        flush();
        assertThat(seen).endsWith(11);
    }

    @Test
    void aShutdownCutsALongBackOffShort() {
        maxAttempts = 2;
        backoff = Duration.ofDays(1);
        shutdownTimeout = Duration.ofSeconds(5);
        write(10, 11);
        Drainer drainer = start(ring, single(event -> failIf(seen.add(event) && seen.size() == 1)));
        eventually(() -> drainer.backlog().retrying() == 1);
        Drainer.stop(drainers);

        assertThat(seen).containsExactly(10, 10, 11);
    }

    @Test
    void aRequestThatIsCancelledWhileSetAsideIsNotServedAndClosingAnswersTheOthers() {
        maxAttempts = -1;
        backoff = Duration.ofDays(1);
        RequestRing<Integer, Integer> requests =
                RequestRing.<Integer, Integer>builder("q").capacity(8).build();
        Drainer drainer = start(requests, new Listener("l", Integer.class, false, request -> {
            failIf(seen.add(request) && (Integer) request % 10 == 0);
            return request;
        }));
        List<CompletableFuture<Integer>> replies =
                Stream.of(10, 11, 12, 20, 21).map(requests::request).toList();
        eventually(() -> drainer.backlog().retrying() == 2 && drainer.stats().inFlight() == 5);

        replies.get(1).cancel(false);
        replies.get(0).cancel(false);
        assertThat(replies.get(2)).succeedsWithin(LONG).isEqualTo(12);
        requests.close();
        assertThat(replies.get(4)).isCompletedExceptionally();
        replies.get(3).cancel(false);
        flush();
        assertThat(seen).containsExactly(10, 20, 12);
        assertThat(requests.stats().fill()).isZero();
    }

    @Test
    void whileAKeyIsInACallItsOneSuccessorCanStillBeReplaced() {
        concurrency = 2;
        ring = Ring.<Integer>builder("r")
                .capacity(2)
                .conflateBy(event -> event / 10)
                .build();
        orderBy = null;
        Drainer drainer = start(ring, hangingOn(10));
        write(10);
        eventually(() -> !seen.isEmpty());
        write(11, 20);
        eventually(() -> drainer.stats().handled() == 1);
        write(12, 13);

        assertThat(ring.snapshot()).containsExactly(13);
        assertThat(drainer.stats().inFlight()).isOne();
        gate.complete(null);
        flush();
        assertThat(seen).containsExactly(10, 20, 13);
        assertThat(ring.stats().overwritten()).isEqualTo(2);
    }

    @Test
    void eventsConflateWhileTheirBatchWaitsAndOnesThatWerePolledOrClearedAreNotDelivered() {
        maxDelay = Duration.ofDays(1);
        ring = Ring.<Integer>builder("r").conflateBy(event -> event / 10).build();
        orderBy = null;
        start(ring, batched(seen::add));
        Feed feed = ((Source) ring).feed();
        write(50);
        eventually(feed::isEmpty);
        assertThat(ring.clear()).isOne();
        write(40, 30, 10, 20);
        eventually(feed::isEmpty);
        write(11, 21, 12);
        ring.poll();
        ring.poll();
        write(31);
        flush();

        assertThat(seen).singleElement(LIST).containsExactlyInAnyOrder(12, 21, 31);
        rings.clear(); // the polls are no loop's
        Drainer.stop(drainers);
        drainers.clear();
    }

    @Test
    void aBatchListenerAfterASingleOneStillGetsManyEventsOfAKey() {
        concurrency = 2;
        write(10, 11, 12);
        Drainer drainer = start(ring, hangingOn(10), batched(seen::add));
        eventually(() -> drainer.stats().inFlight() == 3);
        gate.complete(null);
        flush();

        assertThat(seen).containsExactly(10, 11, 12, List.of(10, 11, 12));
    }

    @Test
    void callsThatFailOnceAShutdownHasCountedThemLeaveNoLetter() {
        concurrency = 32;
        shutdownTimeout = Duration.ofMillis(20);
        IntStream.range(0, 32).forEach(key -> write(10 * key));
        start(ring, new Listener("l", Integer.class, false, event -> {
            try {
                return seen.add(event) ? gate.get() : null;
            } finally {
                gate.cancel(false); // the first interrupt breaks what all are waiting on
            }
        }));
        eventually(() -> seen.size() == 32);
        Drainer.stop(drainers);

        eventually(() -> threads.stream().noneMatch(Thread::isAlive));
        assertThat(abandoned).hasSize(32);
        assertThat(deadLetters.size()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aReplayGetsItsTurnInABacklog(int stages) {
        batchSize = 1;
        Drainer drainer = start(
                ring, Stream.generate(() -> batched(seen::addAll)).limit(stages).toArray(Listener[]::new));
        drainer.pause();
        IntStream.range(1, 40).forEach(key -> write(10 * key));
        drainer.replay("l", 1, () -> {});
        drainer.resume();
        flush();

        assertThat(seen.indexOf(1)).isBetween(0, 3 * stages);
    }

    @Test
    void aFullConflatingRingDoesNotWaitForItsBatchToFill() {
        maxDelay = Duration.ofDays(1);
        ring = Ring.<Integer>builder("r")
                .capacity(2)
                .conflateBy(event -> new int[] {event / 10})
                .build();
        start(ring, batched(seen::add));
        write(10, 11, 20);

        eventually(() -> seen.equals(List.of(List.of(11, 20))));
    }
}
