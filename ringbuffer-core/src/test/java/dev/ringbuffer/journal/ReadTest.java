package dev.ringbuffer.journal;

import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import dev.ringbuffer.Mode;
import dev.ringbuffer.Support;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Cursor;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReadTest {

    private static final Duration LONG = Duration.ofDays(1);

    static Journal<Integer> journal(Mode mode, int capacity) {
        return Journal.<Integer>builder("j").mode(mode).capacity(capacity).build();
    }

    static List<Integer> eventsOf(Slice<Integer> slice) {
        return slice.entries().stream().map(Entry::event).toList();
    }

    private static void writeAndFinish(Journal<Integer> journal, int from, int to) {
        for (int event = from; event < to; event++) {
            assertThat(journal.offer(event)).isTrue();
            assertThat(journal.poll()).isEqualTo(event);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void finishedEventsStayUntilTheirRoomIsNeededAndTheGapIsExact(Mode mode) {
        Journal<Integer> journal = journal(mode, 3);
        String start = journal.end();
        writeAndFinish(journal, 0, 2);
        Slice<Integer> first = journal.read(start, 1);
        assertThat(first).isEqualTo(new Slice<>(List.of(new Entry<>(first.next(), 0)), first.next(), 0, false));
        assertThat(journal.read(null, 1)).isEqualTo(first);

        writeAndFinish(journal, 2, 7);
        Slice<Integer> later = journal.read(first.next(), 9);
        assertThat(eventsOf(later)).containsExactly(4, 5, 6);
        assertThat(later.missed()).isEqualTo(3);
        assertThat(journal.read(null, 9)).isEqualTo(new Slice<>(later.entries(), journal.end(), 0, false));
        assertThat(journal.read(later.next(), 9)).isEqualTo(new Slice<>(List.of(), later.next(), 0, false));
        assertThat(later.next()).matches("[a-z0-9-]+");
        assertThat(journal.stats().lost()).isZero();
    }

    @Test
    void anIdThatIsNotOfThisLifeReadsFromTheOldest() {
        Journal<Integer> journal = journal(Mode.OVERWRITE, 2);
        Journal<Integer> otherLife = journal(Mode.OVERWRITE, 2);
        writeAndFinish(journal, 0, 3);
        writeAndFinish(otherLife, 0, 2);
        String life = journal.end().replaceFirst("-.*", "-");

        assertThat(List.of(
                        otherLife.end(),
                        "",
                        " ",
                        life,
                        life + "4",
                        life + "-1",
                        life + "+1",
                        life + "01",
                        life + "z".repeat(99)))
                .allSatisfy(id -> assertThat(journal.read(id, 9))
                        .isEqualTo(new Slice<>(journal.read(null, 9).entries(), journal.end(), 0, true)));
        assertThatIllegalArgumentException().isThrownBy(() -> journal.read(null, -1));
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void clearingLeavesAGapThatIsReportedAtOnce(Mode mode) throws Exception {
        Journal<Integer> journal = journal(mode, 4);
        String start = journal.end();
        writeAndFinish(journal, 0, 2);
        journal.offer(2);

        assertThat(journal.clear()).isOne();
        assertThat(journal.read(start, 9, LONG)).isEqualTo(new Slice<>(List.of(), journal.end(), 3, false));
        assertThat(journal.read("?", 9, LONG)).isEqualTo(new Slice<>(List.of(), journal.end(), 0, true));
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void aWriteWakesEveryReaderAndSoDoesClosing(Mode mode) throws Exception {
        Journal<Integer> journal = journal(mode, 4);
        assertThat(journal.read(null, 1, Duration.ofMillis(1)).entries()).isEmpty();
        Support.Work first =
                () -> assertThat(eventsOf(journal.read(null, 9, LONG))).containsExactly(1);
        List<Future<?>> readers = List.of(spawnUntilParked(first), spawnUntilParked(first), spawnUntilParked(first));
        journal.offer(1);
        join(readers);

        Future<?> last = spawnUntilParked(
                () -> assertThat(journal.read(journal.end(), 9, LONG).entries()).isEmpty());
        journal.close();
        join(List.of(last));
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void withThreeWritersLappingTwoReadersEntriesAndGapsAddUpExactly(Mode mode) throws Exception {
        int each = 100_000;
        Journal<Integer> journal = journal(mode, 64);
        String start = journal.end();
        Map<String, Integer> byId = new ConcurrentHashMap<>();
        LongAdder gaps = new LongAdder();
        List<Future<?>> readers = spawn(2, reader -> () -> {
            int[] last = {-1, -1, -1};
            long seen = 0;
            for (String id = start; seen < 3L * each; giveWay()) {
                Slice<Integer> slice = journal.read(id, reader == 0 ? 5 : 100, LONG);
                for (Entry<Integer> entry : slice.entries()) {
                    assertThat(entry.event())
                            .isGreaterThan(last[entry.event() % 3])
                            .isEqualTo(byId.merge(entry.id(), entry.event(), (a, b) -> a));
                    last[entry.event() % 3] = entry.event();
                }
                assertThat(slice.reset()).isFalse();
                seen += slice.entries().size() + slice.missed();
                gaps.add(slice.missed());
                id = slice.next();
            }
            assertThat(seen).isEqualTo(3L * each);
        });
        join(spawn(3, writer -> () -> {
            for (int i = 0; i < each; i++) {
                while (!journal.offer(3 * i + writer)) {
                    journal.drain(event -> {}, 64);
                }
                if (i % 500 == 0) {
                    giveWay();
                }
            }
        }));

        join(readers);
        assertThat(gaps.sum()).isPositive();
        assertThat(byId.values()).doesNotHaveDuplicates();
        assertThat(journal.stats().accepted()).isEqualTo(3L * each);
    }

    @Test
    void aSlotThatIsClaimedAndNotStoredHoldsUpNeitherALoopNorTheLastClearing() throws Exception {
        RejectingStore store = new RejectingStore(8);
        JournalRing<Integer> journal = new JournalRing<>("j", Mode.PRODUCER_CONSUMER, store);
        journal.offer(1);
        Field tail = RejectingStore.class.getDeclaredField("tail");
        tail.setAccessible(true);
        ((Cursor) tail.get(store)).addAtomically(1);
        journal.offer(3);

        Hand hand = new Hand();
        assertThat(List.of(journal.feed().take(hand, 8), journal.feed().take(hand, 8)))
                .containsExactly(1, 0);
        journal.close();
        assertThat(journal.clear()).isEqualTo(2);
        assertThat(journal.stats().size()).isZero();
    }

    @Test
    void aWriteToARejectingJournalAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Journal<Integer> journal = journal(Mode.PRODUCER_CONSUMER, 10_000);
        ((Groups) journal).join("other", List.of());
        long[] allocated = new long[2];
        for (int round = 0; round < 2; round++) { // the first links the calls
            journal.clear();
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int write = 0; write < 20_000; write++) {
                journal.offer(1);
            }
            allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(journal.stats().rejected()).isEqualTo(20_000);
        assertThat(allocated[1]).as("less than a byte for each write").isLessThan(10_000);
    }
}
