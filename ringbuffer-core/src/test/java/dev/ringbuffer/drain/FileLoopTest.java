package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringbuffer.Integers;
import dev.ringbuffer.Logged;
import dev.ringbuffer.MemoryDisk;
import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The loops of a journal in a file. */
class FileLoopTest extends DrainerFixture {

    private static final int UNDECODABLE = 1003;

    private static final Codec<Integer> CODEC = new Integers() {
        @Override
        public Integer decode(byte[] bytes) {
            int event = super.decode(bytes);
            failIf(event == UNDECODABLE);
            return event;
        }
    };

    @TempDir(factory = MemoryDisk.class)
    Path directory;

    private Logged log;

    @BeforeEach
    void open() {
        log = new Logged();
        reopen(CODEC);
    }

    @AfterEach
    void close() {
        ring.close();
        log.close();
    }

    private void reopen(Codec<Integer> codec) {
        ring.close();
        ring = Journal.<Integer>builder("j")
                .directory(directory, codec)
                .size(4096)
                .build();
    }

    @Override
    long takenBy(Drainer drainer) {
        NamedRing journal = rings.get(drainer);
        Groups.Standing standing = ((Groups) journal).standingOf(Groups.DEFAULT);
        return journal.stats().accepted()
                + standing.repeated()
                - standing.lag()
                - standing.missed()
                - standing.discarded();
    }

    private Listener seeing(boolean batches) {
        return batches ? batched(seen::addAll) : single(seen::add);
    }

    @ParameterizedTest
    @CsvSource({"1,false,false", "1,false,true", "3,false,false", "3,true,false", "3,true,true"})
    void aShutdownLeavesWhatIsInHandForTheNextStartAndTheNextProcess(int loops, boolean keyed, boolean batches) {
        concurrency = loops;
        orderBy = keyed ? event -> (Integer) event % 4 : null;
        shutdownTimeout = Duration.ofMillis(20);
        batchSize = 2;
        offer(10);
        Drainer drainer = start(ring, batches ? batched(batch -> gate.join()) : single(event -> gate.join()));
        eventually(() -> drainer.stats().busy().toNanos() > 0);
        Drainer.stop(drainers);
        gate.complete(null);
        eventually(() -> threads.stream().noneMatch(Thread::isAlive));

        assertThat(drainer.stats())
                .extracting(DrainStats::failed, DrainStats::inFlight)
                .containsOnly(0L);
        assertThat(abandoned).isEmpty();
        assertThat(ring.snapshot()).hasSize(10);
        assertThat(ring.stats().lost()).isZero();
        assertThat(directory.resolve("j.journal"))
                .satisfies(file -> assertThat(sizeOfACopy(file)).isEqualTo(10));
        start(drainer, seeing(batches));
        flush();
        assertThat(seen).hasSize(10).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatWasFinishedBehindAStuckEventIsRepeatedAndCountedSo(boolean keyed) {
        concurrency = 2;
        orderBy = keyed ? event -> event : null;
        shutdownTimeout = Duration.ofMillis(20);
        offer(20);
        Drainer drainer = start(ring, single(event -> (event == 3 ? gate : DONE).join()));
        eventually(() -> drainer.stats().handled() == 19);
        Drainer.stop(drainers);

        assertThat(((Groups) ring).standingOf(Groups.DEFAULT)).isEqualTo(new Groups.Standing(17, 0, 0, 0, 16));
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void whatIsInHandAndNoLongerInTheFileFailsAtShutdown(boolean keyed, boolean cleared) {
        ring.close();
        ring = Journal.<Integer>builder("j")
                .directory(directory, CODEC)
                .size(4096)
                .mode(Mode.OVERWRITE)
                .capacity(4)
                .build();
        orderBy = keyed ? event -> 0 : null;
        shutdownTimeout = Duration.ofMillis(20);
        offer(4);
        Drainer drainer = start(ring, batched(batch -> gate.join()));
        eventually(() -> drainer.stats().busy().toNanos() > 0);
        if (cleared) {
            ring.clear();
        }
        offer(3);
        Drainer.stop(drainers);

        assertThat(abandoned).isEqualTo(cleared ? List.of(0, 1, 2, 3) : List.of(0, 1, 2));
        assertThat(drainer.stats().failed()).isEqualTo(abandoned.size());
        assertThat(ring.size()).isEqualTo(7 - abandoned.size());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aShutdownGivesUpOnNoEventOfASplitBatch(boolean keyed) {
        orderBy = keyed ? event -> 0 : null;
        split = true;
        offer(10);
        Drainer drainer = start(ring, batched(batch -> {
            seen.add(batch);
            (batch.equals(List.of(1)) ? gate : DONE).join();
            failIf(true);
        }));
        eventually(() -> seen.size() == 3);
        Future<?> shutdown = spawnUntilParked(() -> Drainer.stop(drainers));
        gate.complete(null);

        assertThat(shutdown).succeedsWithin(LONG);
        assertThat(drainer.stats().failed()).isZero();
        assertThat(ring.size()).isEqualTo(9);
    }

    private int sizeOfACopy(Path file) throws IOException {
        Path copy = Files.createDirectory(directory.resolve("copy"));
        Files.copy(file, copy.resolve(file.getFileName()));
        try (Journal<Integer> journal =
                Journal.<Integer>builder("j").directory(copy, CODEC).size(4096).build()) {
            return journal.size();
        }
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void aShutdownGivesUpOnNothingAndDoesNotWaitInVain(boolean keyed, boolean batches) {
        orderBy = keyed ? event -> event : null;
        maxAttempts = 2;
        shutdownTimeout = Duration.ofDays(1);

        AtomicInteger tries = new AtomicInteger();
        offer(1);
        start(ring, listener(batches, any -> {
            tries.incrementAndGet();
            gate.join();
            failIf(true);
        }));
        eventually(() -> tries.get() == 1);
        Future<?> shutdown = spawnUntilParked(() -> Drainer.stop(drainers));
        gate.complete(null);

        assertThat(shutdown).succeedsWithin(LONG);
        assertThat(tries).hasValue(2);

        assertThat(deadLetters.size()).isZero();
        assertThat(ring.snapshot()).containsExactly(0);
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void anUndecodableEventFailsAloneWithItsBytes(boolean keyed, boolean batches) {
        orderBy = keyed ? event -> 0 : null;
        maxAttempts = -1;
        Stream.of(1, UNDECODABLE, 2).forEach(ring::offer);
        start(
                ring,
                new Listener(
                        "any",
                        Object.class,
                        batches,
                        argument -> batches ? seen.addAll((List<?>) argument) : seen.add(argument)));
        flush();

        assertThat(seen).containsExactly(1, 2);
        assertThat(deadLetters.poll()).isEqualTo(CODEC.encode(UNDECODABLE));
        assertThat(ring.size()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLackOfMemoryWhileDecodingCostsNoEvent(boolean keyed) {
        orderBy = keyed ? event -> 0 : null;
        AtomicInteger calls = new AtomicInteger();
        reopen(new Integers() {
            @Override
            public Integer decode(byte[] bytes) {
                if (calls.incrementAndGet() % 2 == 0) {
                    throw new OutOfMemoryError();
                }
                return CODEC.decode(bytes);
            }
        });
        offer(4);
        start(ring, seeing(true));
        eventually(() -> ring.size() == 0);

        assertThat(seen).containsExactly(0, 1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noBatchWaitsToFillUpWhenBytesRunOut(boolean keyed) throws InterruptedException {
        orderBy = keyed ? event -> event : null;
        maxDelay = Duration.ofDays(1);
        start(ring, seeing(true));
        for (int event = 0; event < 1000; event++) {
            assertThat(ring.offer(event, LONG)).isTrue();
        }
        flush();

        assertThat(seen).hasSize(1000);
    }

    @Test
    void aListenerCannotWaitForBytesThatOnlyItCouldFree() {
        offer(200);
        start(ring, single(event -> {
            if (event == 0) {
                assertThatIllegalStateException().isThrownBy(() -> ring.put(0)).withMessageContaining("own listener");
                seen.add(event);
            }
        }));
        flush();

        assertThat(seen).containsExactly(0);
    }

    @Test
    void onlyEventsOfThisProcessCarryTheirWritersContext() {
        offer(1);
        reopen(CODEC);
        ((AbstractRing) ring).carry(() -> () -> {
            seen.add("entered");
            return () -> {};
        });
        ring.offer(1);
        start(ring, seeing(false));
        flush();

        assertThat(seen).containsExactly(0, "entered", 1);
    }
}
