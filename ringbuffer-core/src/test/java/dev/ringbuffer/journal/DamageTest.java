package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finish;
import static dev.ringbuffer.Numbers.finishAll;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Numbers.range;
import static dev.ringbuffer.Numbers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Numbers;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Feed;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A small file that has wrapped, with finished events and two groups, damaged in every way that one fault can. */
class DamageTest extends FileFixture {

    private static final Numbers NUMBERS = new Numbers(200);
    private static final int END = 100;
    private static final int SLOW = 82;
    private static final int FAST = 90;

    private byte[] whole() throws IOException {
        Journal<Long> journal = open(NUMBERS.journal(directory, SMALL));
        List<Feed> feeds = groups(journal, "slow", "fast");
        for (long number = 0; number < END; number++) {
            write(journal, number, number + 1);
            finish(feeds.get(0), number < SLOW ? 1 : 0);
            finish(feeds.get(1), number < FAST ? 1 : 0);
        }
        kill(journal);
        return image();
    }

    /** Returns how many events the slow group got. All that it did not are counted, unless the header is gone. */
    private int recover(byte[] image, boolean hasHeader) throws IOException {
        restore(image);
        log.warnings.clear();
        try (Journal<Long> journal = NUMBERS.journal(directory, SMALL).build()) {
            List<Feed> feeds = groups(journal, "slow", "fast");
            RingStats found = journal.stats();
            List<Long> slow = finishAll(feeds.get(0));
            List<Long> fast = finishAll(feeds.get(1));
            int lost = END - SLOW - slow.size();

            assertThat(slow).isSorted().doesNotHaveDuplicates().isSubsetOf(range(SLOW, END));
            assertThat(fast)
                    .isEqualTo(slow.stream().filter(number -> number >= FAST).toList());
            assertThat(log.warnings.isEmpty()).isEqualTo(lost == 0 && image.length == 8192 + SMALL + 32);
            if (hasHeader) {
                Stored file = (Stored) journal;
                assertThat(List.of(found.accepted(), found.size(), file.recovered(), found.discarded(), file.damaged()))
                        .map(Long::intValue)
                        .containsExactly(END - SLOW, slow.size(), slow.size(), lost, lost);
                assertThat(standing(journal, "slow")).isEqualTo(new Groups.Standing(0, 0, lost, 0, 0));
                assertThat(standing(journal, "fast"))
                        .isEqualTo(new Groups.Standing(0, 0, END - FAST - fast.size(), FAST - SLOW, 0));
            }
            write(journal, END, END + 1);
            assertThat(finishAll(feeds.get(0))).containsExactly((long) END);
            return slow.size();
        }
    }

    @Test
    void anyOneByteCostsAtMostOneEvent() throws IOException {
        byte[] whole = whole();
        Random random = new Random(1);
        int losses = 0;
        for (int at = 0; at < whole.length; at++) {
            byte[] image = whole.clone();
            image[at] ^= (byte) (1 + random.nextInt(255));
            int lost = END - SLOW - recover(image, true);
            assertThat(lost).as("byte %s", at).isLessThanOrEqualTo(at < 8192 ? 0 : 1);
            losses += lost;
        }
        assertThat(losses)
                .isEqualTo(range(SLOW, END).stream()
                        .mapToInt(number -> 32 + NUMBERS.encode(number).length)
                        .sum());
    }

    @Test
    void aFileCutAtAnyLengthKeepsWhatIsLeft() throws IOException {
        byte[] whole = whole();
        int kept = 0;
        for (int length = 0; length <= whole.length; length++) {
            int now = recover(Arrays.copyOf(whole, length), length >= 4096);
            assertThat(now).as("length %s", length).isBetween(kept, kept + 1);
            kept = now;
            Files.deleteIfExists(directory.resolve("j.journal.unreadable-1"));
        }
        assertThat(kept).isEqualTo(END - SLOW);
    }

    @Test
    void withAnyCellLostFromBothPagesNoUnfinishedEventIs() throws IOException {
        byte[] whole = whole();
        for (int cell = 32; cell < 4096; cell += 32) {
            byte[] image = whole.clone();
            Arrays.fill(image, cell, cell + 32, (byte) 0);
            Arrays.fill(image, 4096 + cell, 4096 + cell + 32, (byte) 0);
            restore(image);
            open(NUMBERS.journal(directory, SMALL)).close(); // before any group has joined

            Journal<Long> journal = open(NUMBERS.journal(directory, SMALL));
            List<Feed> feeds = groups(journal, "slow", "fast");
            assertThat(finishAll(feeds.get(0))).as("cell %s", cell).isSorted().containsSequence(range(SLOW, END));
            assertThat(finishAll(feeds.get(1))).as("cell %s", cell).isSorted().containsSequence(range(FAST, END));
            journal.close();
        }
    }

    @Test
    void withBothHeaderPagesLostAllThatIsKeptComesAgain() throws IOException {
        byte[] image = whole();
        Arrays.fill(image, 0, 8192, (byte) 0);
        restore(image);

        List<Feed> feeds = groups(open(NUMBERS.journal(directory, SMALL)), "slow", "fast");
        assertThat(feeds)
                .allSatisfy(feed -> assertThat(finishAll(feed)).isSorted().containsSequence(range(SLOW, END)));
        assertThat(log.warnings).anyMatch(line -> line.contains("header was damaged"));
    }

    @Test
    void everyReaderPassesOverDamageAndIdsStay() throws IOException {
        Journal<Long> first = open(plain().capacity(6));
        write(first, 0, 6);
        List<Entry<Long>> entries = first.read(null, 6).entries();
        first.close();
        byte[] image = image();
        IntStream.of(0, 2, 3, 5).forEach(number -> image[8192 + 40 * number + 39]++);
        restore(image);
        open(PLAIN.journal(directory, 2 * SMALL)).close();

        Journal<Long> journal = open(plain().capacity(6));
        assertThat(journal.snapshot()).containsExactly(1L, 4L);
        assertThat(journal.read(null, 6).entries()).containsExactly(entries.get(1));
        assertThat(journal.read(entries.get(1).id(), 6))
                .isEqualTo(new Slice<>(List.of(entries.get(4)), entries.get(4).id(), 2, false));
        assertThat(Stream.generate(journal::poll).limit(3)).containsExactly(1L, 4L, null);
        write(journal, 6, 12);
        assertThat(journal.stats()).isEqualTo(new RingStats(6, 6, 6, 1, 12, 0, 2, 0, 4));
    }

    @Test
    void aRecordThatIsDamagedWhileTheFileIsOpenIsNotDelivered() throws IOException {
        Journal<Long> journal = open(plain());
        write(journal, 0, 3);
        try (RandomAccessFile file = new RandomAccessFile(fileIn(directory).toFile(), "rw")) {
            file.seek(8192 + 40 + 39);
            file.write(7);
        }

        assertThat(Stream.generate(journal::poll).limit(3)).containsExactly(0L, 2L, null);
        assertThat(journal.stats().discarded()).isOne();
    }
}
