package dev.ringbuffer;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.assertMonotonic;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class RingContentionTest {

    private static final int EVENTS = 60_000;

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#withCapacities")
    void everyEventHasExactlyOneFate(Variant variant, int capacity) throws Exception {
        int writers = variant.singleProducer ? 1 : 3;
        AtomicIntegerArray fates = new AtomicIntegerArray(EVENTS);
        LongAdder consumed = new LongAdder();
        LongAdder evicted = new LongAdder();
        LongAdder rejected = new LongAdder();
        BiConsumer<LongAdder, Integer> note = (fate, event) -> {
            fate.increment();
            fates.incrementAndGet(event);
        };
        Ring<Integer> ring = variant.ring(capacity, event -> note.accept(evicted, event));
        AtomicBoolean writing = new AtomicBoolean(true);
        List<Future<?>> readers = spawn(2, reader -> () -> {
            Consumer<Integer> sink = inWriterOrder(writers).andThen(event -> note.accept(consumed, event));
            while (writing.get() || ring.size() > 0) {
                Optional.ofNullable(ring.poll()).ifPresent(sink);
                if (ring.drain(sink, 5) == 0) {
                    giveWay();
                }
            }
        });
        Future<?> observer = spawn(() -> observe(ring, writers, writing));
        join(spawn(writers, writer -> () -> {
            for (int event = writer; event < EVENTS; event += writers) {
                if (!ring.offer(event)) {
                    note.accept(rejected, event);
                }
                if (event % 61 == 0) {
                    giveWay();
                }
            }
        }));
        writing.set(false);
        join(readers);
        join(List.of(observer));

        if (variant.isJournal()) { // which tells nobody what it evicts
            IntStream.range(0, EVENTS)
                    .filter(event -> fates.get(event) == 0)
                    .forEach(event -> note.accept(evicted, event));
        }
        assertThat(IntStream.range(0, EVENTS).filter(event -> fates.get(event) != 1))
                .isEmpty();
        RingStats stats = ring.stats();
        assertThat(List.of(
                        stats.offered(), stats.consumed(), stats.rejected(), stats.overwritten() + stats.discarded()))
                .containsExactly((long) EVENTS, consumed.sum(), rejected.sum(), evicted.sum());
        assertThat(variant.overwrites() ? stats.rejected() : stats.overwritten())
                .isZero();
        assertBalanced(stats);
    }

    private static void observe(Ring<Integer> ring, int writers, AtomicBoolean writing) {
        RingStats before = ring.stats();
        for (int round = 1; writing.get(); round++) {
            List<Integer> snapshot = ring.snapshot();
            assertThat(snapshot.size()).isLessThanOrEqualTo(ring.capacity());
            snapshot.forEach(inWriterOrder(writers));
            if (round % 20 == 0) {
                ring.clear();
            }
            RingStats now = ring.stats();
            assertMonotonic(before, now);
            before = now;
            giveWay();
        }
    }

    private static Consumer<Integer> inWriterOrder(int writers) {
        int[] last = new int[writers];
        Arrays.fill(last, -1);
        return event -> {
            if (event <= last[event % writers]) {
                throw new AssertionError(event + " came after " + last[event % writers]);
            }
            last[event % writers] = event;
        };
    }

    /** A missed wake-up on either side stops this game for good. */
    @ParameterizedTest
    @EnumSource
    void parkedThreadsPlayPingPong(Variant variant) throws Exception {
        Ring<Integer> ping = variant.ring(1);
        Ring<Integer> pong = variant.ring(1);
        Future<?> echo = spawn(() -> {
            for (int i = 0; i < 3000; i++) {
                pong.put(ping.asQueue().take());
            }
        });
        for (int i = 0; i < 3000; i++) {
            ping.put(i);
            assertThat(pong.asQueue().take()).isEqualTo(i);
        }
        join(List.of(echo));
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC", "JOURNAL"})
    void blockedWritersAndReadersAllGetTheirTurn(Variant variant) throws Exception {
        Ring<Integer> ring = variant.ring(3);
        LongAdder sum = new LongAdder();
        join(spawn(24, thread -> () -> {
            for (int i = 1; i <= 500; i++) {
                if (thread % 2 == 0) {
                    ring.put(i);
                } else {
                    sum.add(ring.asQueue().take());
                }
            }
        }));
        assertThat(sum.sum()).isEqualTo(12 * 500 * 501 / 2);
        assertThat(ring.stats().lost()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER_SINGLE", "OVERWRITE_SINGLE"})
    void aSecondWriterOnASingleProducerRingGetsAnAssertionError(Variant variant) {
        ObjectRing<String> ring = (ObjectRing<String>) variant.<String>ring(4);
        assertThat(ring.enterWrite()).as("a writer halfway through").isTrue();
        assertThatThrownBy(() -> ring.offer("a"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("singleProducer");
    }
}
