package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finish;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Numbers.range;
import static dev.ringbuffer.Numbers.write;
import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Numbers;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.file.FileSpec;
import dev.ringbuffer.internal.file.Force;
import dev.ringbuffer.internal.file.JournalFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What writers and readers of a journal in a file meet while it is open. */
class FileWriteTest extends FileFixture {

    private static final Codec<byte[]> BYTES = codec(bytes -> bytes, bytes -> bytes);

    private static <E> Codec<E> codec(Function<E, byte[]> encoder, Function<byte[], E> decoder) {
        return new Codec<>() {
            @Override
            public byte[] encode(E event) {
                return encoder.apply(event);
            }

            @Override
            public E decode(byte[] bytes) {
                return decoder.apply(bytes);
            }
        };
    }

    private Journal<byte[]> bytes() {
        return open(Journal.<byte[]>builder("j").directory(directory, BYTES).size(SMALL));
    }

    private static Force failingIf(IntPredicate atOffset) {
        return (mapping, offset, length) -> {
            if (atOffset.test(offset)) {
                throw new UncheckedIOException(new IOException("Input/output error"));
            }
        };
    }

    private Journal<Long> forcedBy(long syncNanos, Force force) {
        FileSpec spec = new FileSpec("j", directory, 1 << 16, 1000, false, syncNanos);
        return new FileJournal<>(Mode.PRODUCER_CONSUMER, JournalFile.open(spec, force), PLAIN);
    }

    @Test
    void isFullAtItsSizeAndAWriterWaitsForBytes() throws Exception {
        Journal<byte[]> journal = bytes();
        assertThat(Stream.of(992, 992, 992, 0, 992, 960, 0).map(length -> journal.offer(new byte[length])))
                .containsExactly(true, true, true, true, false, true, false);
        assertThat(journal.stats()).isEqualTo(new RingStats(4096, 5, 5, 1, 5, 2, 0, 0, 0));

        Future<?> writer = spawnUntilParked(() -> journal.put(new byte[1024]));
        assertThat(journal.poll()).hasSize(992);
        assertThat(journal.offer(new byte[1024], Duration.ofMillis(1))).isFalse();
        assertThat(journal.poll()).hasSize(992);
        join(List.of(writer));
        assertThat(journal.snapshot()).extracting(event -> event.length).containsExactly(992, 0, 960, 1024);
    }

    @Test
    void rejectsAndLogsAnEventThatIsTooLarge() throws InterruptedException {
        Journal<byte[]> journal = bytes();
        assertThat(journal.offer(new byte[1025])).isFalse();
        assertThat(journal.offer(new byte[1025], Duration.ofDays(1))).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> journal.put(new byte[1025]));

        assertThat(journal.stats().rejected()).isEqualTo(3);
        assertThat(log.warnings).singleElement().asString().contains("1025 bytes", "the most is 1024");
    }

    @Test
    void rejectsAnEventThatCannotBeEncodedWithoutQuotingIt() {
        Codec<String> numbers = codec(text -> new byte[Integer.parseInt(text)], bytes -> "");
        Journal<String> journal =
                open(Journal.<String>builder("j").directory(directory, numbers).size(SMALL));

        assertThat(Stream.of("secret", "1").map(journal::offer)).containsExactly(false, true);
        assertThat(log.warnings)
                .singleElement()
                .asString()
                .contains("NumberFormatException")
                .doesNotContain("secret");
    }

    @Test
    void readersPassOverAnEventThatCannotBeDecoded() {
        Codec<Long> picky = codec(PLAIN::encode, bytes -> PLAIN.decode(bytes) == 1 ? null : PLAIN.decode(bytes));
        Journal<Long> journal =
                open(Journal.<Long>builder("j").directory(directory, picky).size(SMALL));
        write(journal, 0, 3);

        Slice<Long> first = journal.read(null, 9);
        assertThat(first.entries()).extracting(Entry::event).containsExactly(0L);
        assertThat(journal.read(first.next(), 0).missed()).isOne();
        assertThat(journal.read(first.next(), 9).entries())
                .extracting(Entry::event)
                .containsExactly(2L);
        assertThat(journal.snapshot()).containsExactly(0L, 2L);
        assertThat(Stream.generate(journal::poll).limit(3)).containsExactly(0L, 2L, null);
        assertThat(journal.stats().discarded()).isOne();
        assertThat(log.warnings).singleElement().asString().contains("discarded");
    }

    @Test
    void everyWriteThatHasReturnedIsInTheLatestSync() throws Exception {
        AtomicReference<byte[]> synced = new AtomicReference<>();
        List<byte[]> images = new ArrayList<>();
        try (Journal<Long> journal = forcedBy(FileSpec.ALWAYS, (mapping, offset, length) -> {
            synced.updateAndGet(old -> {
                byte[] image = old == null ? new byte[mapping.capacity()] : old.clone();
                mapping.get(offset, image, offset, length);
                return image;
            });
        })) {
            assertThat(journal.offer(0L)).isTrue();
            images.add(synced.get());
            assertThat(journal.offer(1L, Duration.ZERO)).isTrue();
            images.add(synced.get());
            journal.put(2L);
            images.add(synced.get());
        }

        for (int i = 0; i < images.size(); i++) {
            restore(images.get(i));
            try (Journal<Long> journal = PLAIN.journal(directory, 1 << 16).build()) {
                assertThat(journal.snapshot()).isEqualTo(range(0, i + 1));
            }
        }
    }

    /** The writers wait for no sync here, as many at once would, and overwrite the first page. */
    @Test
    void theRecordAtTheTailOnTheDiskIsNotOverwritten() throws IOException {
        byte[] disk = new byte[8192 + (1 << 16) + 32];
        FileSpec spec = new FileSpec("j", directory, 1 << 16, 4096, true, FileSpec.ALWAYS);
        JournalFile file =
                JournalFile.open(spec, (mapping, offset, length) -> mapping.get(offset, disk, offset, length));
        for (long number = 0; number < 1750; number++) {
            assertThat(file.records.append(PLAIN.encode(number), () -> 0) && (number >= 500 || file.awaitSync()))
                    .isTrue();
        }
        byte[] image = disk.clone();
        Arrays.fill(image, 8192, 8192 + 4096, (byte) 0);
        file.close();
        restore(image);

        assertThat(open(PLAIN.journal(directory, 1 << 16)).snapshot()).containsAll(range(112, 500));
    }

    @Test
    void aThreadSyncsAfterEachChangeAndEndsWithTheJournal() {
        List<Thread> syncs = new CopyOnWriteArrayList<>();
        try (Journal<Long> journal =
                forcedBy(1_000_000, (mapping, offset, length) -> syncs.add(Thread.currentThread()))) {
            eventually(() -> syncs.size() == 2);
            write(journal, 0, 1);
            eventually(() -> syncs.size() > 2);
        }
        eventually(() -> !syncs.get(1).isAlive());
    }

    @Test
    void withoutSyncsItIsForcedAsItOpensAndCloses() {
        AtomicInteger syncs = new AtomicInteger();
        try (Journal<Long> journal = forcedBy(FileSpec.NEVER, (mapping, offset, length) -> syncs.incrementAndGet())) {
            write(journal, 0, 1);
            ((Stored) journal).sync();
            assertThat(syncs).hasValue(1);
        }
        assertThat(syncs).hasValue(2);
    }

    @Test
    void aReadEndsBeforeItsCopiesGrowLarge() {
        Journal<byte[]> journal =
                open(Journal.<byte[]>builder("j").directory(directory, BYTES).size(4 << 20));
        assertThat(IntStream.range(0, 5).mapToObj(i -> journal.offer(new byte[600_000])))
                .containsOnly(true);

        assertThat(journal.read(null, 5).entries()).hasSize(2);
    }

    @Test
    void aFailedSyncRejectsThatWriteAndAllLaterOnes() throws InterruptedException {
        AtomicBoolean broken = new AtomicBoolean();
        try (Journal<Long> journal = forcedBy(FileSpec.ALWAYS, failingIf(offset -> broken.get()))) {
            write(journal, 0, 1);
            broken.set(true);
            assertThat(journal.offer(1L)).isFalse();
            broken.set(false);

            assertThat(journal.offer(2L)).isFalse();
            assertThat(journal.offer(2L, Duration.ofDays(1))).isFalse();
            assertThatIllegalStateException()
                    .isThrownBy(() -> journal.put(2L))
                    .withMessageContaining("Input/output error");
            assertThat(journal.stats().rejected()).isEqualTo(4);
            assertThat(journal.poll()).isZero();
            eventually(() -> !log.warnings.isEmpty());
        }
        assertThat(log.warnings).singleElement().asString().contains("Input/output error");
    }

    @Test
    void aWriteThatNeedsTheHeaderOnTheDiskOverwritesNothingIfThatFails() {
        AtomicBoolean broken = new AtomicBoolean();
        Force disk = failingIf(offset -> offset == 0 && broken.get());
        FileSpec spec = new FileSpec("j", directory, SMALL, 1000, true, FileSpec.ALWAYS);
        try (Journal<Long> journal = new FileJournal<>(Mode.OVERWRITE, JournalFile.open(spec, disk), PLAIN)) {
            broken.set(true);
            assertThat(range(0, 200)).anyMatch(event -> !journal.offer(event));

            assertThat(journal.snapshot()).startsWith(0L);
            eventually(() -> !log.warnings.isEmpty());
        }
    }

    /** An appender that writes to the ring holds its own lock while it waits for a sync. */
    @Test
    void aFailedSyncIsNotLoggedWhileWritersMayWaitForIt() {
        AtomicBoolean broken = new AtomicBoolean();
        try (Journal<Long> journal = forcedBy(FileSpec.ALWAYS, failingIf(offset -> broken.get()))) {
            synchronized (log) {
                broken.set(true);
                assertThat(spawn(1, i -> () -> assertThat(journal.offer(0L)).isFalse())
                                .get(0))
                        .succeedsWithin(Duration.ofSeconds(30));
            }
            eventually(() -> !log.warnings.isEmpty());
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFileThatWasJustCutShortIsClosedAndFreed() throws IOException {
        Journal<Long> journal = open(plain().mode(Mode.OVERWRITE).capacity(10));
        groups(journal, "slow");
        write(journal, 0, 50);
        Files.write(fileIn(directory), new byte[0]);

        journal.close();
        assertThat(open(plain()).offer(0L)).isTrue();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aDeletedFileFailsAndReleasesItsWriters() throws IOException {
        try (Journal<Long> journal = forcedBy(1_000_000, (mapping, offset, length) -> {})) {
            write(journal, 0, 1000);
            Future<?> waiting = spawnUntilParked(() -> journal.put(0L));
            Files.delete(fileIn(directory));

            assertThat(waiting)
                    .failsWithin(Duration.ofSeconds(30))
                    .withThrowableThat()
                    .withMessageContaining("failed");
            assertThat(((Stored) journal).failure()).contains("deleted");
        }
    }

    @Test
    void anInterruptedThreadOpensWritesAndClosesAndKeepsItsFlag() {
        Thread.currentThread().interrupt();
        Journal<Long> journal = open(plain().syncAlways());
        write(journal, 0, 2);
        assertThatIllegalStateException().isThrownBy(plain()::build);
        journal.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(open(plain()).snapshot()).containsExactly(0L, 1L);
    }

    /** The file is a few events long, so writers overwrite the very bytes that are being read. */
    @Test
    void noReaderGetsAnEventThatIsBeingOverwritten() throws Exception {
        Journal<Long> journal = open(new Numbers(900).journal(directory, SMALL).mode(Mode.OVERWRITE));
        Feed feed = groups(journal, "a").get(0);
        AtomicLong next = new AtomicLong();
        List<Future<?>> writers = spawn(2, i -> () -> {
            while (next.get() < 100_000) {
                assertThat(journal.offer(next.getAndIncrement())).isTrue();
            }
        });
        long taken = 0;
        while (!writers.stream().allMatch(Future::isDone) || !feed.isEmpty()) {
            List<Long> events = finish(feed, 3);
            taken += events.size();
            assertThat(events.contains(Numbers.WRONG)
                            || journal.read(null, 3).entries().stream().anyMatch(entry -> entry.event() < 0))
                    .isFalse();
        }
        join(writers);
        assertThat(taken + standing(journal, "a").missed()).isEqualTo(next.get());
    }
}
