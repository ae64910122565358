package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.records.Design;
import dev.ringbuffer.records.RecordRing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Errors outside the listeners, and calls that fail in part. */
class MishapsTest extends DrainerFixture {

    @Test
    void aLoopThatKeepsFailingShowsAsDeadUntilItGetsOnAgain() {
        AtomicBoolean broken = new AtomicBoolean(true);
        Source flaky = Subject.spyOn((Source) ring, "take", arguments -> failIf(broken.get()));
        offer(1);
        Drainer drainer = start(drainer(ring, flaky), single(seen::add));
        eventually(() -> drainer.stats().deadLoops() == 1);
        assertThat(Drainer.flush(drainers, Duration.ofMillis(20))).isFalse();
        broken.set(false);
        flush();
        assertThat(seen).containsExactly(0);
        eventually(() -> drainer.stats().deadLoops() == 0);
        assertThat(mishaps).hasSize(1);
    }

    @Test
    void whatWasTakenBeforeAnErrorIsDelivered() {
        AtomicBoolean first = new AtomicBoolean(true);
        Source flaky = Subject.spyOn((Source) ring, "take", arguments -> {
            if (first.getAndSet(false)) {
                ((Source) ring).feed().take((Hand) arguments[0], 2);
                throw new OutOfMemoryError();
            }
        });
        offer(5);
        start(drainer(ring, flaky), single(seen::add));
        flush();
        assertThat(seen).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void anErrorInTheMiddleOfADeliveryGivesTheHandAFateAndTheLoopGoesOn() {
        AtomicBoolean first = new AtomicBoolean(true);
        Source flaky = Subject.spyOn((Source) ring, "missed", arguments -> {
            if (first.getAndSet(false)) {
                throw new AssertionError();
            }
        });
        offer(3);
        Drainer drainer = start(drainer(ring, flaky), single(seen::add));
        flush();
        ring.offer(7);
        flush();
        assertThat(seen).containsExactly(7);
        assertThat(drainer.stats().deadLettered()).isEqualTo(1);
        assertThat(drainer.stats().failed()).isEqualTo(2);
    }

    @Test
    void onlyTheCurableFailuresOfABatchAreTriedAgain() {
        maxAttempts = -1;
        offer(4);
        Drainer drainer = start(ring, new Listener("l", Integer.class, true, batch -> {
            seen.add(List.copyOf((List<?>) batch));
            if (seen.size() == 1) {
                throw new PartialFailure(Map.of(1, new Exception(), 2, new Exception()), Set.of(1));
            }
            return null;
        }));
        flush();
        assertThat(seen).containsExactly(List.of(0, 1, 2, 3), List.of(2));
        assertThat(deadLetters.snapshot()).containsExactly(1);
        assertThat(drainer.stats().handled()).isEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void aBatchOfRecordsIsBoundedInBytes(Design design) {
        RecordRing records = design.ring(48 << 20, 300_000);
        for (int i = 0; i < 20; i++) {
            assertThat(records.write(new byte[300_000])).isTrue();
        }
        maxDelay = LONG;
        start(records, new Listener("l", byte[].class, true, batch -> seen.add(((List<?>) batch).size())));
        eventually(() -> !seen.isEmpty());
        flush();
        assertThat(seen).containsExactly(14, 6);
    }
}
