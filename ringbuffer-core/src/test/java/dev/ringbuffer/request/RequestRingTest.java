package dev.ringbuffer.request;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.RingStats;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class RequestRingTest {

    private final RequestRing<Integer, String> ring =
            RequestRing.<Integer, String>builder("r").capacity(3).build();

    @Test
    void theCapacityBoundsTheCallsInFlight() {
        List<CompletableFuture<String>> replies = request(1, 2, 3);
        assertFails(ring.request(4), RejectedExecutionException.class);
        assertThat(ring.serve(id -> "room while served: " + !ring.request(5).isDone(), 1))
                .isEqualTo(1);
        assertThat(replies.get(0)).isCompletedWithValue("room while served: false");
        assertThat(ring.stats()).isEqualTo(new RingStats(3, 2, 3, 2 / 3.0, 3, 2, 1, 0, 0));
    }

    @Test
    void aSlotIsFreeBeforeItsReplyArrives() {
        CompletableFuture<String> second = request(1, 2, 3).get(0).thenCompose(reply -> ring.request(4));
        assertThat(ring.serve(String::valueOf, 100)).isEqualTo(3);
        assertThat(ring.serve(String::valueOf, 100)).isEqualTo(1);
        assertThat(second).isCompletedWithValue("4");
    }

    @Test
    void batchRepliesGoByKey() {
        List<CompletableFuture<String>> replies = request(1, 2, 1);
        assertThat(ring.serveBatch(
                        ids -> {
                            Collections.reverse(ids);
                            return Map.of(1, "one");
                        },
                        10))
                .isEqualTo(3);
        assertThat(replies).extracting(CompletableFuture::join).containsExactly("one", null, "one");
        assertThat(ring.serveBatch(
                        ids -> {
                            throw new AssertionError("called for nothing");
                        },
                        10))
                .isZero();
    }

    @Test
    void aHandlersExceptionFailsThatCallOnly() {
        List<CompletableFuture<String>> replies = request(0, 1, 2);
        ring.serve(id -> String.valueOf(1 / id), 2);
        ring.serveBatch(ids -> null, 1);
        assertFails(replies.get(0), ArithmeticException.class);
        assertThat(replies.get(1)).isCompletedWithValue("1");
        assertFails(replies.get(2), NullPointerException.class);
        assertThat(request(1, 2, 3)).noneMatch(CompletableFuture::isDone);
    }

    @Test
    void cancelledAndTimedOutRequestsAreSkipped() {
        ring.request(1).cancel(false);
        assertFails(ring.request(2, Duration.ofMillis(1)), TimeoutException.class);
        CompletableFuture<String> patient = ring.request(3, Duration.ofDays(1));
        assertThat(ring.serve(String::valueOf, 1)).isEqualTo(1);
        assertThat(patient).isCompletedWithValue("3");
        assertThat(ring.stats()).extracting("consumed", "discarded", "size").containsExactly(1L, 2L, 0L);
    }

    @Test
    void clearingAndClosingFailWhatWaits() {
        CompletableFuture<String> cleared = ring.request(1);
        assertThat(ring.clear()).isEqualTo(1);
        CompletableFuture<String> closed = ring.request(2);
        ring.close();
        Stream.of(cleared, closed, ring.request(3))
                .forEach(reply -> assertFails(reply, RejectedExecutionException.class));
        assertThat(ring.stats()).extracting("discarded", "rejected").containsExactly(2L, 1L);
    }

    @RepeatedTest(5)
    void underContentionEveryCallerGetsItsOwnReplyOrAFailure() throws Exception {
        RequestRing<Integer, Integer> busy =
                RequestRing.<Integer, Integer>builder("r").capacity(16).build();
        Map<Integer, CompletableFuture<Integer>> replies = new ConcurrentHashMap<>();
        AtomicBoolean open = new AtomicBoolean(true);
        List<Future<?>> servers = spawn(2, server -> () -> {
            for (; open.get(); giveWay()) {
                busy.serve(id -> -id, 3);
                busy.serveBatch(ids -> ids.stream().collect(Collectors.toMap(id -> id, id -> -id)), 5);
            }
        });
        join(spawn(4, caller -> () -> {
            for (int id = caller; id < 20_000; id += 4) {
                CompletableFuture<Integer> reply =
                        id % 7 == 0 ? busy.request(id, Duration.ofNanos(1)) : busy.request(id);
                replies.put(id, reply);
                if (id % 11 == 0) {
                    reply.cancel(false);
                    giveWay();
                } else if (id % 501 == 0) {
                    busy.clear();
                } else if (id == 19_001) {
                    busy.close();
                }
            }
        }));
        open.set(false);
        join(servers);

        assertThat(replies.values())
                .hasSize(20_000)
                .allMatch(CompletableFuture::isDone)
                .anyMatch(reply -> !reply.isCompletedExceptionally());
        assertThat(replies.entrySet())
                .allMatch(reply -> reply.getValue().isCompletedExceptionally()
                        || reply.getValue().join() == -reply.getKey());
        assertThat(busy.stats()).extracting(RingStats::offered, RingStats::size).containsExactly(20_000L, 0L);
        assertBalanced(busy.stats());
    }

    private List<CompletableFuture<String>> request(Integer... ids) {
        return Stream.of(ids).map(ring::request).toList();
    }

    private static void assertFails(CompletableFuture<?> reply, Class<? extends Throwable> cause) {
        assertThatThrownBy(() -> reply.get(30, TimeUnit.SECONDS)).hasCauseInstanceOf(cause);
    }
}
