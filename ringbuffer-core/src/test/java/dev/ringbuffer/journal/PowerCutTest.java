package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finish;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Support.assertBalanced;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Numbers;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.file.FileSpec;
import dev.ringbuffer.internal.file.JournalFile;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Several power cuts in a row. Each page, or each sector, is left as it was at any moment since the last sync, which
 * includes every subset of them being lost.
 */
class PowerCutTest extends FileFixture {

    private static final int SEEDS = Integer.getInteger("seeds", 36);
    private static final int SIZE = 5 * 4096;

    private final class Machine {

        private final Random random;
        private final Numbers numbers;
        private final Mode mode;
        private final FileSpec spec;
        private final Map<String, Long> ids = new HashMap<>();
        private final List<byte[]> sinceSync = new ArrayList<>();
        private Journal<Long> journal;
        private List<Feed> feeds;
        private long next;
        private volatile boolean writing;

        /** All events that the file has had, but for those that a cut took. */
        private final TreeSet<Long> written = new TreeSet<>();

        /** For each group, the latest event that it has finished: now, and at the last sync. */
        private final long[] finished = {-1, -1};

        private long[] finishedAtSync;
        private long writtenAtSync;

        Machine(int seed, Mode mode, boolean always) {
            this.mode = mode;
            random = new Random(seed);
            numbers = new Numbers(List.of(0, 300, 3000).get(seed % 3)); // with equal lengths, laps line up
            spec = new FileSpec(
                    "j",
                    directory,
                    SIZE,
                    seed % 2 == 0 ? 4096 : 20,
                    mode == Mode.OVERWRITE,
                    always ? FileSpec.ALWAYS : FileSpec.NEVER);
        }

        void start() throws IOException {
            journal = new FileJournal<>(mode, JournalFile.open(spec, this::force), numbers);
            feeds = groups(journal, "a", "b");
            sync();
        }

        /** The journal's own sync. What it covers can no longer be as it was earlier. */
        private synchronized void force(MappedByteBuffer mapping, int offset, int length) {
            if (writing) {
                sinceSync.forEach(image -> mapping.get(offset, image, offset, length));
            }
        }

        private synchronized void noteImage() throws IOException {
            sinceSync.add(image());
        }

        private synchronized void sync() throws IOException {
            sinceSync.clear();
            noteImage();
            finishedAtSync = finished.clone();
            writtenAtSync = next;
        }

        void work() throws IOException {
            writing = true;
            int burst = numbers.maxFiller() == 0 ? 150 : 12;
            for (int steps = random.nextInt(40); steps > 0; steps--) {
                for (int count = random.nextInt(burst); count > 0; count--) {
                    if (journal.offer(next)) {
                        written.add(next);
                        assertThat(ids.put(journal.end(), next++)).isNull();
                    }
                }
                noteImage();
                for (int group = 0; group < 2; group++) {
                    for (long event : finish(feeds.get(group), random.nextInt(burst))) {
                        assertThat(written.contains(event) && event > finished[group])
                                .isTrue();
                        finished[group] = event;
                    }
                }
                noteImage();
                if (random.nextInt(15) == 0) {
                    sync();
                }
            }
        }

        void cutAndCheck() throws IOException {
            writing = false;
            List<Long> kept = kept();
            journal.close();
            restore(mixture());
            long[] unsynced = finished.clone();
            long[] synced = finishedAtSync;
            long firstUnsynced = spec.syncNanos() == FileSpec.ALWAYS ? next : writtenAtSync;
            start();

            List<Long> found = kept();
            assertThat(found).isSorted().doesNotHaveDuplicates().allMatch(written::contains);
            assertThat(found)
                    .containsAll(
                            kept.stream().filter(event -> event < firstUnsynced).toList());
            if (!found.isEmpty()) {
                long bytes = written.subSet(found.get(0), true, found.get(found.size() - 1), true).stream()
                        .mapToLong(event -> 32 + numbers.encode(event).length)
                        .sum();
                assertThat(bytes).as("one lap").isLessThanOrEqualTo(SIZE);
            }
            for (int group = 0; group < 2; group++) {
                List<Long> waiting = waitingFor(feeds.get(group));
                long sure = synced[group];
                long latest = unsynced[group];
                assertThat(waiting).allMatch(event -> event > sure);
                assertThat(waiting) // one that had been overwritten can be back, after the group counted it as missed
                        .containsAll(found.stream()
                                .filter(event -> event > latest && kept.contains(event))
                                .toList());
                finished[group] =
                        waiting.isEmpty() ? (found.isEmpty() ? sure : found.get(found.size() - 1)) : waiting.get(0) - 1;
            }
            finishedAtSync = finished.clone();
            assertBalanced(journal.stats());
            written.retainAll(new HashSet<>(found));
        }

        /** Also checks that no id names another event than it did. */
        private List<Long> kept() {
            List<Long> events = new ArrayList<>();
            for (Slice<Long> slice = journal.read(null, 4096);
                    !slice.entries().isEmpty();
                    slice = journal.read(slice.next(), 4096)) {
                for (Entry<Long> entry : slice.entries()) {
                    assertThat(ids.get(entry.id())).isEqualTo(entry.event());
                    events.add(entry.event());
                }
            }
            return events;
        }

        private List<Long> waitingFor(Feed feed) {
            Hand hand = new Hand();
            while (!feed.isEmpty()) {
                feed.take(hand, 4096);
            }
            hand.decode();
            feed.rewind(from -> hand.size());
            return hand.items().stream().map(Long.class::cast).toList();
        }

        private byte[] mixture() {
            int unit = random.nextBoolean() ? 4096 : 512;
            boolean extremes = random.nextBoolean();
            byte[] disk = sinceSync.get(0).clone();
            for (int at = 0; at < 8192 + SIZE; at += unit) {
                int moment = extremes ? random.nextInt(2) * (sinceSync.size() - 1) : random.nextInt(sinceSync.size());
                System.arraycopy(sinceSync.get(moment), at, disk, at, unit);
            }
            return disk;
        }
    }

    @Timeout(value = 1, unit = TimeUnit.HOURS) // for the long run
    @ParameterizedTest
    @CsvSource({"PRODUCER_CONSUMER,false", "OVERWRITE,false", "PRODUCER_CONSUMER,true", "OVERWRITE,true"})
    void nothingSyncedIsMissingAndNothingOldComesBack(Mode mode, boolean always) throws IOException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Files.deleteIfExists(fileIn(directory));
            Machine machine = new Machine(seed, mode, always);
            machine.start();
            assertThatNoException().as("seed %s", seed).isThrownBy(() -> {
                for (int cut = 0; cut < 4; cut++) {
                    machine.work();
                    machine.cutAndCheck();
                }
            });
            machine.journal.close();
            log.warnings.clear();
        }
    }
}
