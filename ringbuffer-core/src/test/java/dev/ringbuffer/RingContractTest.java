package dev.ringbuffer;

import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.Support.Work;
import dev.ringbuffer.internal.EventRing;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class RingContractTest {

    private static final Duration LONG = Duration.ofDays(1);

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#overwriting")
    void overwritesOldestWhenFullEvenIfTheCallbackThrows(Variant variant) {
        List<Integer> evicted = new ArrayList<>();
        Ring<Integer> ring = variant.ring(2, event -> {
            evicted.add(event);
            throw new AssertionError("callback");
        });
        IntStream.range(0, 5).forEach(event -> assertThat(ring.offer(event)).isTrue());
        assertThat(ring.snapshot()).containsExactly(3, 4);
        assertThat(ring.clear()).isEqualTo(2);
        assertThat(evicted).isEqualTo(variant.isJournal() ? List.of() : List.of(0, 1, 2, 3, 4));
    }

    /** A single producer clears the slots ahead of it, a stretch at a time. */
    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#rejecting")
    void refillsRoomOfAnySizeWithoutHarmToWhatIsInside(Variant variant) {
        Ring<Integer> ring = variant.ring(1024);
        int written = 0;
        AtomicInteger read = new AtomicInteger();
        for (int room : new int[] {1, 15, 16, 17, 32, 511, 512, 513, 1024}) {
            while (ring.offer(written)) {
                written++;
            }
            assertThat(ring.snapshot()).hasSize(1024).startsWith(read.get());
            ring.drain(event -> assertThat(event).isEqualTo(read.getAndIncrement()), room);
        }
    }

    @ParameterizedTest
    @EnumSource
    void refusesNullAndCountsNothing(Variant variant) {
        Ring<String> ring = variant.ring(1);
        assertThatNullPointerException().isThrownBy(() -> ring.offer(null));
        assertThatNullPointerException().isThrownBy(() -> ring.offer(null, LONG));
        assertThatNullPointerException().isThrownBy(() -> ring.put(null));
        assertThat(ring.stats().offered()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void offerKeepsTheInterruptFlag(Variant variant) {
        Thread.currentThread().interrupt();
        boolean accepted = variant.ring(1).offer("a");
        assertThat(Thread.interrupted()).isTrue();
        assertThat(accepted).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aThrowingSinkConsumesOnlyItsEvent(Variant variant) {
        Ring<String> ring = filled(variant, 3, "a", "b", "c");
        assertThatIllegalStateException()
                .isThrownBy(() -> ring.drain(
                        event -> {
                            throw new IllegalStateException();
                        },
                        3));
        assertThat(ring.stats().consumed()).isEqualTo(1);
        assertThat(ring.poll()).isEqualTo("b");
    }

    @ParameterizedTest
    @EnumSource
    void aSinkMayUseItsOwnRing(Variant variant) {
        Ring<String> ring = filled(variant, 2, "a", "b");
        List<String> seen = new ArrayList<>();
        ring.drain(
                event -> {
                    seen.add(event);
                    assertThat(ring.offer("c")).isTrue();
                    seen.add(ring.poll());
                },
                1);
        assertThat(seen).containsExactly("a", "b");
        assertThat(ring.snapshot()).containsExactly("c");
        assertThat(ring.stats().lost()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void closingKeepsEventsReadableAndRefusesWrites(Variant variant) throws Exception {
        Ring<String> ring = filled(variant, 2, "a", "b");
        ring.close();
        ring.close();
        assertThat(ring.offer("c")).isFalse();
        assertThat(ring.offer("c", LONG)).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> ring.put("c")).withMessage("Ring 'test' is closed");
        assertThat(List.of(ring.poll(LONG), ring.poll())).containsExactly("a", "b");
        assertThat(ring.poll(LONG)).isNull();
        assertThat(ring.offer("c")).isFalse();
        assertThat(ring.stats()).isEqualTo(new RingStats(2, 0, ring.stats().peakSize(), 0, 2, 4, 2, 0, 0));
    }

    @ParameterizedTest
    @EnumSource
    void aWriteWakesAReaderAndClosingWakesAll(Variant variant) throws Exception {
        Ring<String> ring = variant.ring(1);
        Future<?> first = spawnUntilParked(() -> assertThat(ring.poll(LONG)).isEqualTo("a"));
        ring.offer("a");
        join(List.of(first));
        Work reader = () -> assertThat(ring.poll(LONG)).isNull();
        List<Future<?>> readers = List.of(spawnUntilParked(reader), spawnUntilParked(reader));
        ring.close();
        join(readers);
    }

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#rejecting")
    void aWriteThatWaitsCountsOnce(Variant variant) throws Exception {
        Ring<String> ring = filled(variant, 1, "a");
        Future<?> waiting = spawnUntilParked(() -> ring.put("b"));
        assertThat(ring.poll()).isEqualTo("a");
        join(List.of(waiting));
        assertThat(ring.offer("timed out", Duration.ofMillis(5))).isFalse();
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> ring.put("interrupted")).isInstanceOf(InterruptedException.class);
        Future<?> closed =
                spawnUntilParked(() -> assertThatIllegalStateException().isThrownBy(() -> ring.put("closed")));
        ring.close();
        join(List.of(closed));
        assertThat(ring.stats()).isEqualTo(new RingStats(1, 1, 1, 1, 2, 3, 1, 0, 0));
    }

    /** Where waiters also look again by a timer, a missing signal would only make them late, and no wait would hang. */
    @ParameterizedTest
    @EnumSource
    void everyWriteAndEveryReadSignalsTheOtherSide(Variant variant) {
        EventRing<?> inner = (EventRing<?>) variant.ring(2);
        @SuppressWarnings("unchecked")
        Ring<String> ring = (Ring<String>) inner;
        List<String> signals = new ArrayList<>();
        inner.feed().arrivals().watch(() -> signals.add("in " + ring.size()));
        inner.room.watch(() -> signals.add("out " + ring.size()));
        ring.offer("a");
        ring.offer("b");
        ring.poll();
        ring.drain(event -> {}, 1);
        assertThat(signals)
                .isEqualTo(
                        variant.overwrites() && !variant.isJournal()
                                ? List.of("in 1", "in 2")
                                : List.of("in 1", "in 2", "out 1", "out 0"));
    }

    @Test
    void putFromItsOwnSinkFailsInsteadOfWaitingForever() {
        Ring<String> ring = filled(Variant.PRODUCER_CONSUMER, 1, "a");
        ring.drain(
                event -> {
                    ring.offer("b");
                    assertThatIllegalStateException()
                            .isThrownBy(() -> ring.put("c"))
                            .withMessageContaining("its own drain");
                },
                1);
        assertThat(ring.stats().rejected()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void aStalledSinkHoldsUpNeitherWritersNorObserversNorATimedPoll(Variant variant) throws Exception {
        Ring<String> ring = filled(variant, 1, "a");
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Future<?> reader = spawnUntilParked(() -> ring.drain(event -> gate.join(), 1));
        assertThat(ring.poll(Duration.ofMillis(1))).isNull();
        assertThat(ring.offer("b")).isTrue();
        assertThat(ring.snapshot()).containsExactly("b");
        assertThat(ring.stats()).isEqualTo(new RingStats(1, 1, 1, 1, 2, 0, 1, 0, 0));
        gate.complete(null);
        join(List.of(reader));
    }

    @ParameterizedTest
    @EnumSource
    void keepsNoReferenceToEventsThatLeft(Variant variant) {
        Ring<Object> ring = variant.ring(3);
        List<WeakReference<Object>> events = Stream.generate(Object::new)
                .limit(5)
                .map(event -> {
                    ring.offer(event);
                    return new WeakReference<>(event);
                })
                .toList();
        ring.poll();
        ring.drain(event -> {}, 1);
        ring.clear();
        eventually(() -> {
            System.gc();
            return events.stream().allMatch(event -> event.get() == null);
        });
        assertThat(ring.size()).isZero();
    }

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#withCapacities")
    void aFeedTakesWhatWaitsInOrderWhereverTheArrayEnds(Variant variant, int capacity) {
        Ring<Integer> ring = variant.ring(capacity);
        Feed feed = ((Source) ring).feed();
        Random random = new Random(capacity);
        int taken = 0;
        for (int round = 0, written = 0; round < 200; round++) {
            for (int room = random.nextInt(capacity - ring.size() + 1); room > 0; room--) {
                assertThat(ring.offer(written++)).isTrue();
            }
            int limit = 1 + random.nextInt(capacity);
            int expected = Math.min(limit, written - taken);
            Hand hand = new Hand();
            assertThat(feed.take(hand, limit)).isEqualTo(expected);
            assertThat(hand.items().stream().map(Envelope::open).toList())
                    .isEqualTo(IntStream.range(taken, taken + expected).boxed().toList());
            hand.finish(expected);
            taken += expected;
            assertThat(List.of(feed.position(), feed.end())).containsExactly((long) taken, (long) written);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC", "JOURNAL"})
    void servesAThreadPool(Variant variant) throws Exception {
        AtomicInteger done = new AtomicInteger();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                3, 3, 1, TimeUnit.DAYS, variant.<Runnable>ring(7).asQueue(), new ThreadPoolExecutor.CallerRunsPolicy());
        IntStream.range(0, 20_000).forEach(i -> pool.execute(done::incrementAndGet));
        pool.shutdown();
        assertThat(pool.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
        assertThat(done).hasValue(20_000);
    }

    @Test
    void theQueueViewReadsLikeAnyQueue() throws Exception {
        Ring<String> ring = filled(Variant.MPMC, 4, "a", "b", "c");
        BlockingQueue<String> queue = ring.asQueue();
        assertThat(queue.stream()).containsExactly("a", "b", "c");
        assertThat(queue.remainingCapacity()).isEqualTo(1);
        assertThat(queue.remove("b")).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> queue.drainTo(ring.asQueue()));
        assertThat(queue.take()).isEqualTo("a");
        assertThat(queue.drainTo(new ArrayList<>(), 1)).isEqualTo(1);
        queue.clear();
        ring.close();
        assertThat(ring.stats().discarded()).isEqualTo(1);
        assertThatIllegalStateException().isThrownBy(queue::take);
    }

    @Test
    void theBuilderNamesABadSetting() {
        for (int capacity : new int[] {0, -1, (1 << 26) + 1}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Ring.builder("r").capacity(capacity).build())
                    .withMessage("Ring 'r': capacity must be from 1 to 67108864, but is " + capacity);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ring.builder("r").whenFull(WhenFull.OVERWRITE).build())
                .withMessageContaining("contradicts");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ring.builder("r").mode(Mode.REQUEST_RESPONSE).build());
        assertThatIllegalArgumentException().isThrownBy(() -> Ring.builder(" ").build());
        assertThat(Ring.builder("r").build())
                .extracting(Ring::mode, Ring::capacity)
                .containsExactly(Mode.PRODUCER_CONSUMER, 4096);
    }

    private static Ring<String> filled(Variant variant, int capacity, String... events) {
        Ring<String> ring = variant.ring(capacity);
        Stream.of(events).forEach(ring::offer);
        return ring;
    }

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#withCapacities")
    void theNewestEventsAreTheEndOfASnapshot(Variant variant, int capacity) {
        Ring<Integer> ring = variant.ring(capacity);
        for (int event = 0; event < 40; event++) {
            if (!ring.offer(event) || event % 7 == 0) {
                ring.poll();
            }
            List<Integer> all = ring.snapshot();
            for (int limit : new int[] {0, 1, 2, capacity, Integer.MAX_VALUE}) {
                assertThat(((Snapshots) ring).newest(limit))
                        .isEqualTo(all.subList(Math.max(0, all.size() - limit), all.size()));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theOldestEventIsTakenOnlyIfItPassesAndCanBeDiscardedAlone(Variant variant) {
        Ring<String> ring = filled(variant, 3, "a", "b", "c");
        Oldest oldest = (Oldest) ring;

        assertThat(oldest.pollIf("b"::equals)).isNull();
        assertThat(oldest.discardOldest()).isTrue();
        assertThat(oldest.pollIf("b"::equals)).isEqualTo("b");
        assertThat(ring.snapshot()).containsExactly("c");
        assertThat(ring.poll()).isEqualTo("c");
        assertThat(oldest.discardOldest()).isFalse();
        assertThat(ring.stats()).extracting("consumed", "discarded").containsExactly(2L, 1L);
    }

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#overwriting")
    void anEventThatIsOverwrittenAsItPassesDoesNotLetTheNextOneThrough(Variant variant) {
        Ring<String> ring = filled(variant, 2, "a", "b");

        assertThat(((Oldest) ring).pollIf(event -> event.equals("a") && ring.offer("c")))
                .isNull();
        assertThat(ring.snapshot()).containsExactly("b", "c");
    }
}
