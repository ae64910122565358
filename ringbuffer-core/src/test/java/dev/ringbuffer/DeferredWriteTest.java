package dev.ringbuffer;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.internal.Deferring;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeferredWriteTest {

    private static final Duration LONG = Duration.ofHours(1);

    private static final Codec<String> TEXT = new Codec<>() {
        @Override
        public byte[] encode(String event) {
            if (event.equals("unfit")) {
                throw new IllegalArgumentException();
            }
            return event.getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public String decode(byte[] bytes) {
            return new String(bytes, StandardCharsets.UTF_8);
        }
    };

    @TempDir
    Path directory;

    private Ring<String> ring;

    private Deferring open(String kind) {
        Ring.Builder<String> plain = Ring.<String>builder("a").capacity(1);
        Journal.Builder<String> journal = Journal.<String>builder("a").capacity(1);
        ring = switch (kind) {
            case "plain" -> plain.build();
            case "mpmc" -> plain.mode(Mode.MPMC).build();
            case "overwrite" -> plain.mode(Mode.OVERWRITE).build();
            case "single" -> plain.singleProducer(true).build();
            case "conflating" ->
                plain.conflateBy(event -> TEXT.encode(event)[0]).build();
            case "journal" -> journal.build();
            case "file" -> journal.directory(directory, TEXT).size(1 << 14).build();
            default ->
                journal.directory(directory, TEXT).size(1 << 14).syncAlways().build();
        };
        return (Deferring) ring;
    }

    private Deferring openFull(String kind) {
        Deferring writes = open(kind);
        ring.offer("a");
        return writes;
    }

    @AfterEach
    void close() {
        assertBalanced(ring.stats());
        ring.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "mpmc", "conflating", "journal", "file", "synced"})
    void theRestOfAWriteWaitsForRoomAndNoRejectionIsCountedMeanwhile(String kind) throws Exception {
        Deferring writes = open(kind);
        assertThat(writes.defers(LONG)).isTrue();
        ring.offer("a");
        Deferring.Step rest = writes.beginOffer("b", LONG);
        Future<?> waiting =
                spawnUntilParked(() -> assertThat(rest.take() != null).isEqualTo(kind.equals("synced")));
        assertThat(ring.poll()).isEqualTo("a");
        join(List.of(waiting));
        assertThat(ring.snapshot()).containsExactly("b");
        assertThat(ring.stats().rejected()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "mpmc", "conflating", "journal", "file", "synced"})
    void aWriteThatRunsOutOfTimeOrMeetsTheCloseIsRejectedOnce(String kind) {
        Deferring writes = openFull(kind);
        writes.beginOffer("b", Duration.ofNanos(1)).take();
        assertThat(ring.stats().rejected()).isOne();
        Deferring.Step rest = writes.beginOffer("c", LONG);
        ring.close();
        rest.take();
        assertThat(writes.beginOffer("d", LONG)).isNull();
        assertThat(ring.stats().rejected()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "mpmc", "conflating", "journal", "file", "synced"})
    void theWritesThatWaitAreBoundedAndTheCloseCountsThemAtOnce(String kind) {
        Deferring writes = openFull(kind);
        List<Deferring.Step> waiting = Stream.generate(() -> writes.beginOffer("b", LONG))
                .limit(10_005)
                .filter(Objects::nonNull)
                .toList();
        assertThat(waiting).hasSize(10_000);
        assertThat(ring.stats().rejected()).isEqualTo(5);

        ring.close();
        assertThat(ring.stats().rejected()).isEqualTo(10_005);
        ring.close();
        assertThat(waiting).allMatch(rest -> rest.take() == null);
        assertThat(ring.stats().rejected()).isEqualTo(10_005);
    }

    @Test
    void aWriteThatIsWithdrawnHoldsNoOtherUpAndCountsOnce() {
        Deferring writes = openFull("plain");
        assertThat(writes.beginOffer("b", LONG).withdraw()).isTrue();
        ring.poll();
        assertThat(writes.beginOffer("c", LONG)).isNull();
        Deferring.Step late = writes.beginOffer("d", LONG);

        ring.close();
        assertThat(late.withdraw()).isFalse();
        assertThat(ring.stats().rejected()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "mpmc", "conflating", "journal", "file", "synced"})
    void theWriteThatHasItsTurnIsCountedWhenTheCloseReturns(String kind) {
        Deferring writes = openFull(kind);
        Future<?> unused = spawnUntilParked(writes.beginOffer("b", LONG)::take);

        ring.close();
        assertThat(ring.stats().rejected()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"conflating", "file", "synced"})
    void anUnfitEventIsRejectedAtOnce(String kind) {
        assertThat(open(kind).beginOffer("unfit", LONG)).isNull();
        assertThat(ring.stats().rejected()).isOne();
    }

    @Test
    void aNewWriteDoesNotPassOneThatWaits() {
        Deferring writes = open("conflating");
        ring.offer("a");
        Deferring.Step older = writes.beginOffer("b1", LONG);
        ring.poll();
        Deferring.Step newer = writes.beginOffer("b2", LONG);
        older.take();
        newer.take();
        assertThat(ring.poll()).isEqualTo("b2");
        assertThat(writes.beginOffer("c", LONG)).isNull();
    }

    @Test
    void aWriteThatOnlyAwaitsItsSyncIsInTheFileAlready() {
        Deferring writes = open("synced");
        assertThat(writes.defers(Duration.ZERO)).isTrue();
        Deferring.Step sync = writes.beginOffer("a", Duration.ZERO);
        assertThat(ring.snapshot()).containsExactly("a");
        assertThat(sync.take()).isNull();
        assertThat(writes.beginOffer("b", Duration.ZERO)).isNull();
        assertThat(ring.stats().rejected()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"overwrite", "single"})
    void aRingThatNeverWaitsOrHasOneProducerDefersNothing(String kind) {
        assertThat(open(kind).defers(LONG)).isFalse();
    }
}
