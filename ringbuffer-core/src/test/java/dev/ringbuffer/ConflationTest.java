package dev.ringbuffer;

import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringbuffer.internal.Snapshots;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConflationTest {

    private final List<String> evicted = new CopyOnWriteArrayList<>();

    /** An event's key is its first letter, and null for a dash. */
    private final Ring<String> ring = Ring.<String>builder("r")
            .capacity(3)
            .conflateBy(event -> event.startsWith("-") ? null : event.substring(0, 1))
            .onEvict(evicted::add)
            .build();

    @Test
    void aNewEventTakesThePlaceOfItsKeysAlsoInAFullRing() {
        Stream.of("a1", "b1", "-1", "a2", "-2")
                .forEach(event -> assertThat(ring.offer(event)).isTrue());

        assertThat(ring.offer("c1")).isFalse();
        assertThat(ring.snapshot()).containsExactly("a2", "b1", "-2");
        assertThat(((Snapshots) ring).newest(2)).isEqualTo(List.of("b1", "-2"));
        assertThat(ring.asQueue().peek()).isEqualTo("a2");
        assertThat(ring.poll()).isEqualTo("a2");
        assertThat(ring.offer("a3")).isTrue();
        assertThat(ring.clear()).isEqualTo(3);
        assertThat(evicted).containsExactly("a1", "-1", "b1", "-2", "a3");
        assertThat(ring.stats()).isEqualTo(new RingStats(3, 0, 3, 0, 6, 1, 1, 2, 3));
    }

    @Test
    void aKeyThatCannotBeComputedRejectsTheWriteAtOnce() throws InterruptedException {
        assertThat(ring.offer("")).isFalse();
        assertThat(ring.offer("", Duration.ofDays(1))).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> ring.put("")).withMessageContaining("key");
        assertThat(ring.stats()).extracting("rejected", "accepted").containsExactly(3L, 0L);
    }

    @Test
    void aWriterWaitsForRoomAndAClosedRingReplacesNothing() throws Exception {
        Stream.of("a1", "b1", "c1").forEach(ring::offer);
        Future<?> writer = spawnUntilParked(() -> ring.put("d1"));
        Future<?> ofTheSameKey = spawnUntilParked(() -> ring.put("d2"));
        assertThat(ring.drain(event -> {}, 1)).isOne();
        writer.get();
        ofTheSameKey.get();
        ring.close();

        assertThat(ring.offer("b2")).isFalse();
        assertThat(ring.snapshot()).hasSize(3).startsWith("b1", "c1").containsAnyOf("d1", "d2");
    }

    @Test
    void itNeedsAModeThatRejects() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ring.builder("r")
                        .mode(Mode.OVERWRITE)
                        .conflateBy(event -> event)
                        .build())
                .withMessageContainingAll("'r'", "rejects");
    }
}
