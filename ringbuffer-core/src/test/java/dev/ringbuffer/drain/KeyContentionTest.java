package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hot and cold keys from two writers, against listeners that fail, and an operator who does everything at once. */
class KeyContentionTest extends DrainerFixture {

    private static final int KEYS = 64;
    private static final int EVENTS = 20_000;

    private final AtomicIntegerArray calls = new AtomicIntegerArray(KEYS);
    private final List<String> violations = new CopyOnWriteArrayList<>();
    private final AtomicInteger tries = new AtomicInteger();

    /** For each listener, the latest event of each key that it has handled. */
    private final List<int[]> latest = new ArrayList<>();

    @Override
    int letterRoom() {
        return 1 << 17;
    }

    /** Events of one key grow. A replay is the complement of an event. */
    private static int keyOf(int event) {
        return (event < 0 ? ~event : event) % KEYS;
    }

    private Listener checking(boolean batched, boolean mayGiveUp) {
        int[] own = new int[KEYS];
        latest.add(own);
        return new Listener("l" + latest.size(), Integer.class, batched, argument -> {
            List<Integer> events = batched ? Subject.numbersOf(argument) : List.of((Integer) argument);
            int[] keys = events.stream()
                    .mapToInt(KeyContentionTest::keyOf)
                    .distinct()
                    .toArray();
            IntStream.of(keys)
                    .filter(key -> calls.incrementAndGet(key) != 1)
                    .forEach(key -> violations.add("two calls for " + key));
            try {
                failIf(tries.incrementAndGet() % 97 == 0);
                if (mayGiveUp && events.stream().anyMatch(event -> event / KEYS % 499 == 1)) {
                    throw new IllegalArgumentException();
                }
                for (int event : events) {
                    if (event >= 0 && event <= own[keyOf(event)]) {
                        violations.add(event + " after " + own[keyOf(event)]);
                    }
                    own[keyOf(event)] = Math.max(own[keyOf(event)], event);
                }
                if (events.get(0) % 7 == 0) {
                    giveWay();
                }
                return null;
            } finally {
                IntStream.of(keys).forEach(calls::decrementAndGet);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "s, PRODUCER_CONSUMER, false",
        "b, MPMC, false",
        "sb, OVERWRITE, false",
        "bss, PRODUCER_CONSUMER, false",
        "bb, MPMC, false",
        "s, PRODUCER_CONSUMER, true",
        "bs, MPMC, true"
    })
    void noKeyIsInTwoCallsEachKeepsItsOrderAndTheCountsAreExact(String lineup, Mode mode, boolean conflates)
            throws Exception {
        concurrency = 4;
        batchSize = 16;
        maxAttempts = -1;
        backoff = Duration.ofNanos(50_000);
        split = true;
        orderBy = event -> keyOf((Integer) event);
        Ring.Builder<Integer> builder = Ring.<Integer>builder("r").mode(mode).capacity(32);
        ring = (conflates ? builder.conflateBy(KeyContentionTest::keyOf) : builder).build();
        Drainer drainer = start(
                ring,
                lineup.chars()
                        .mapToObj(kind -> checking(kind == 'b', !conflates))
                        .toArray(Listener[]::new));
        int[] lastWritten = new int[KEYS];
        List<Future<?>> writers = spawn(2, writer -> () -> {
            Random random = new Random(writer);
            for (int number = 1; number <= EVENTS / 2; number++) {
                int key = writer + 2 * (random.nextBoolean() ? 0 : random.nextInt(KEYS / 2));
                lastWritten[key] = number * KEYS + key;
                assertThat(ring.offer(lastWritten[key], LONG)).isTrue();
                if (number % 64 == 0) {
                    giveWay();
                }
            }
        });
        AtomicInteger givenBack = new AtomicInteger();
        int replays = 0;
        for (int round = 0; !writers.stream().allMatch(Future::isDone); round++) {
            drainer.pause();
            if (!conflates && drainer.backlog().replaying() < 8) {
                replays += drainer.replay("l1", ~(round % KEYS), givenBack::incrementAndGet) ? 1 : 0;
            }
            if (!conflates && round % 8 == 0) {
                drainer.skipRetries();
                drainer.skipNext();
            }
            if (round % 32 == 0) {
                Drainer.stop(drainers);
                start(drainer);
            }
            drainer.resume();
            assertThat(drainer.setAside()).hasSizeLessThanOrEqualTo(32 + 4 * 16);
            flush();
        }
        join(writers);
        flush();

        assertThat(violations).isEmpty();
        assertThat(mishaps).isEmpty();
        assertThat(abandoned).isEmpty();
        DrainStats stats = drainer.stats();
        assertThat(stats.handled() + stats.deadLettered() + ring.stats().overwritten())
                .isEqualTo(EVENTS);
        assertThat(drainer.backlog().replayed() + givenBack.get()).isEqualTo(replays);
        assertBalanced(ring.stats());
        if (conflates) {
            assertThat(latest).allSatisfy(own -> assertThat(own).isEqualTo(lastWritten));
        } else {
            assertThat(deadLetters.snapshot().stream()
                            .filter(event -> (Integer) event >= 0)
                            .distinct()
                            .count())
                    .isEqualTo(stats.deadLettered());
        }
    }
}
