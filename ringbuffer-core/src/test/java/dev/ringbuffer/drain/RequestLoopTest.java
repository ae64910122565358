package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.request.RequestRing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can hold up the loop of a request ring. */
@SuppressWarnings("FutureReturnValueIgnored")
class RequestLoopTest extends DrainerFixture {

    private final RequestRing<Integer, Object> requests = requests();

    private static RequestRing<Integer, Object> requests() {
        return RequestRing.<Integer, Object>builder("calls").build();
    }

    private Drainer serve(RequestRing<Integer, Object> served, Listener.Handler handler) {
        return start(served, new Listener("l", Integer.class, false, handler));
    }

    /** Answers 0 by itself, and any other number with the reply of {@code next} to one less. */
    private static Listener.Handler countingDownThrough(RequestRing<Integer, Object> next) {
        return request ->
                request.equals(0) ? "zero" : next.request((int) request - 1).join();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRequestThatTimedOutIsNotTriedAgain(boolean batched) {
        maxAttempts = -1;
        start(requests, new Listener("l", Integer.class, batched, argument -> {
            failIf(argument.equals(batched ? List.of(1) : 1));
            seen.add(argument);
            return batched ? Map.of(2, "two") : "two";
        }));
        CompletableFuture<Object> doomed = requests.request(1);
        eventually(() -> drainers.get(0).stats().lastError() != null);
        doomed.orTimeout(1, TimeUnit.MILLISECONDS);
        assertThat(requests.request(2)).succeedsWithin(LONG).isEqualTo("two");
        assertThat(deadLetters.snapshot()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"join", "get", "timed", "stage"})
    void aListenerThatWaitsForItsOwnRingFailsAtOnce(String how) {
        serve(requests, request -> {
            if (request.equals(0)) {
                return "zero";
            }
            CompletableFuture<Object> inner = requests.request(0);
            return switch (how) {
                case "join" -> inner.join();
                case "get" -> inner.get();
                case "timed" -> inner.get(1, TimeUnit.DAYS);
                default -> inner.thenApply(String::valueOf).join();
            };
        });
        assertThat(requests.request(1))
                .failsWithin(LONG)
                .withThrowableThat()
                .havingRootCause()
                .isInstanceOf(IllegalStateException.class)
                .withMessageContainingAll("calls", "own listener");
        assertThat(requests.request(0)).succeedsWithin(LONG).isEqualTo("zero");
    }

    @Test
    void aListenerMayWaitForItsOwnRingWhileAnotherLoopIsFree() {
        concurrency = 3;
        serve(requests, countingDownThrough(requests));
        assertThat(requests.request(2)).succeedsWithin(LONG).isEqualTo("zero");
        assertThat(requests.request(3))
                .failsWithin(LONG)
                .withThrowableThat()
                .withRootCauseInstanceOf(IllegalStateException.class);
    }

    @Test
    void ringsThatWaitForEachOtherFailOnlyInACircle() {
        RequestRing<Integer, Object> other = requests();
        serve(requests, countingDownThrough(other));
        serve(other, countingDownThrough(requests));
        for (int round = 0; round < 500; round++) {
            assertThat((round % 2 == 0 ? requests : other).request(1)).succeedsWithin(LONG);
        }
        assertThat(requests.request(2))
                .failsWithin(LONG)
                .withThrowableThat()
                .withRootCauseInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"single", "batch", "failure"})
    void aCallersStageThatBlocksShowsAsBusy(String how) {
        CountDownLatch blocked = new CountDownLatch(1);
        requests.request(1).whenComplete((reply, error) -> {
            blocked.countDown();
            gate.join();
        });
        Drainer drainer = start(requests, new Listener("l", Integer.class, how.equals("batch"), request -> {
            failIf(how.equals("failure"));
            return null;
        }));
        eventually(() -> blocked.getCount() == 0 && drainer.stats().busy().toMillis() >= 20);
    }

    @Test
    void aWaitWithATimeoutMakesNoOtherWaitEndless() {
        RequestRing<Integer, Object> other = requests();
        CompletableFuture<CompletableFuture<Object>> timed = new CompletableFuture<>();
        serve(requests, request -> {
            if (request.equals(0)) {
                return "zero";
            }
            timed.complete(other.request(0, Duration.ofDays(1)));
            return timed.join().exceptionally(error -> "fallback").join();
        });
        serve(other, request -> {
            eventually(() -> threads.get(0).getState() == Thread.State.WAITING);
            seen.add(requests.request(0).join());
            return null;
        });
        requests.request(1);
        eventually(() -> requests.stats().accepted() == 2 && threads.get(1).getState() == Thread.State.WAITING);
        timed.join().completeExceptionally(new TimeoutException());
        eventually(() -> seen.contains("zero"));
    }
}
