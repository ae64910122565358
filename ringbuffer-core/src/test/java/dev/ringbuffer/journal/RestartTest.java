package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finish;
import static dev.ringbuffer.Numbers.finishAll;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Numbers.range;
import static dev.ringbuffer.Numbers.write;
import static dev.ringbuffer.Support.assertMonotonic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Numbers;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Loan;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a journal in a file has after a restart. */
class RestartTest extends FileFixture {

    @Test
    void countsTheUnfinishedEventsAsAcceptedAndRecovered() throws IOException {
        Journal<Long> first = open(plain());
        write(first, 0, 10);
        first.drain(event -> {}, 4);
        kill(first);

        Journal<Long> second = open(plain());
        assertThat(second.stats()).isEqualTo(new RingStats(4096, 6, 6, 6 * 40.0 / SMALL, 6, 0, 0, 0, 0));
        assertThat(((Stored) second).recovered()).isEqualTo(6);
        assertThat(second.snapshot()).isEqualTo(range(4, 10));
        assertThat(second.poll()).isEqualTo(4);
        assertThat(log.warnings).isEmpty();
    }

    @Test
    void eachGroupGoesOnAtItsOldestUnfinishedEvent() throws IOException {
        Journal<Long> first = open(plain());
        List<Feed> before = groups(first, "db", "mail");
        write(first, 0, 20);
        finish(before.get(0), 15);
        Hand stuck = new Hand();
        before.get(1).take(stuck, 5);
        stuck.finish(2);
        finish(before.get(1), 5);
        kill(first);

        Journal<Long> second = open(plain());
        List<Feed> after = groups(second, "DB", "mail", "new");
        assertThat(second.stats().accepted()).isEqualTo(18);
        assertThat(standing(second, "DB")).isEqualTo(new Groups.Standing(5, 0, 0, 13, 0));
        assertThat(standing(second, "new")).isEqualTo(new Groups.Standing(18, 0, 0, 0, 0));
        assertThat(after.stream().map(Numbers::finishAll)).containsExactly(range(15, 20), range(2, 20), range(2, 20));
        assertThat(second.stats().consumed()).isEqualTo(18);
        assertThat(log.warnings).isEmpty();
    }

    @Test
    void writesBeforeTheGroupsHaveJoinedTakeNoneOfTheirEvents() {
        Journal<Long> first = open(plain().capacity(10));
        Feed ahead = groups(first, Groups.DEFAULT, "behind").get(0);
        write(first, 0, 10);
        finishAll(ahead);
        first.close();

        Journal<Long> second = open(plain().capacity(10));
        assertThat(second.poll()).isNull();
        assertThat(second.offer(10L)).isFalse();
        assertThat(finishAll(groups(second, "behind").get(0))).isEqualTo(range(0, 10));
    }

    @Test
    void aGroupThatNobodyNamesHoldsNothingBackAndCountsItsGapWhenItReturns() {
        Journal<Long> first = open(plain().capacity(10));
        groups(first, "db", "mail");
        write(first, 0, 10);
        first.close();

        Journal<Long> second = open(plain().capacity(10));
        Feed db = groups(second, "db").get(0);
        assertThat(log.warnings).singleElement().asString().contains("'mail'", "10 events behind");
        finishAll(db);
        write(second, 10, 14);
        finish(db, 3);
        second.close();

        Journal<Long> third = open(plain().capacity(10));
        RingStats before = third.stats();
        Feed mail = groups(third, "db", "mail").get(1);
        assertThat(standing(third, "mail")).isEqualTo(new Groups.Standing(10, 4, 0, 0, 0));
        assertThat(standing(third, "db")).isEqualTo(new Groups.Standing(1, 0, 0, 13, 0));
        assertThat(third.stats()).isEqualTo(new RingStats(10, 10, 10, 1, 14, 0, 0, 4, 0));
        assertMonotonic(before, third.stats());
        assertThat(third.offer(14L)).isFalse();
        assertThat(finishAll(mail)).isEqualTo(range(4, 14));
    }

    @Test
    void whatReturningGroupsAreOwedIsCountedOnceAndOutlastsTheirLoops() {
        Journal<Long> first = open(plain().capacity(10));
        groups(first, "db", "mail", "audit");
        first.close();
        Journal<Long> second = open(plain().capacity(10));
        Feed db = groups(second, "db").get(0);
        for (long number = 0; number < 30; number++) {
            write(second, number, number + 1);
            finishAll(db);
        }
        second.close();

        Journal<Long> third = open(plain().capacity(10).mode(Mode.OVERWRITE));
        Feed mail = groups(third, "db", "mail", "audit").get(1);
        assertThat(third.stats()).isEqualTo(new RingStats(10, 10, 10, 1, 30, 0, 0, 20, 0));
        assertThat(Stream.of("mail", "audit").map(name -> standing(third, name)))
                .containsOnly(new Groups.Standing(10, 20, 0, 0, 0));
        mail.take(new Hand(), 5);
        assertThat(mail.rewind(from -> 5)).isEqualTo(20);
        write(third, 30, 32);
        assertThat(third.clear()).isEqualTo(10);
        assertThat(third.stats()).isEqualTo(new RingStats(10, 0, 10, 0, 32, 0, 0, 22, 10));
    }

    @Test
    void clearingLastsAndForgetsAbsentGroups() throws IOException {
        Journal<Long> first = open(plain());
        groups(first, "db", "mail");
        write(first, 0, 5);
        first.close();
        Journal<Long> second = open(plain());
        groups(second, "db");
        assertThat(second.clear()).isEqualTo(5);
        kill(second);
        log.warnings.clear();

        Journal<Long> third = open(plain());
        groups(third, "db");
        assertThat(third.stats().accepted()).isZero();
        assertThat(third.read(null, 9).entries()).isEmpty();
        assertThat(log.warnings).isEmpty();
    }

    @Test
    void aGapIsCountedAtTheCloseAndNotAgain() {
        Journal<Long> first = open(plain().mode(Mode.OVERWRITE).capacity(10));
        groups(first, "slow");
        write(first, 0, 50);
        first.close();

        Journal<Long> second = open(plain().mode(Mode.OVERWRITE).capacity(10));
        groups(second, "slow");
        assertThat(first.stats().overwritten()).isEqualTo(40);
        assertThat(second.stats().overwritten()).isZero();
        assertThat(second.stats().accepted()).isEqualTo(10);
    }

    @Test
    void aGapIsNotCountedAgainAfterALifeWithoutAPoll() {
        Journal.Builder<Long> history = plain().mode(Mode.OVERWRITE).capacity(10);
        try (Journal<Long> first = history.build()) {
            assertThat(first.poll()).isNull();
        }
        Journal<Long> second = open(history);
        write(second, 0, 50);
        second.close();

        assertThat(second.stats().overwritten()).isEqualTo(40);
        assertThat(open(history).stats().overwritten()).isZero();
    }

    @Test
    void aGapThatNobodyHadCountedIsCountedAfterTheRestart() throws IOException {
        Journal<Long> first = open(plain().mode(Mode.OVERWRITE));
        groups(first, "slow");
        write(first, 0, 150);
        kill(first);

        Journal<Long> second = open(plain());
        Feed slow = groups(second, "slow").get(0);
        int kept = second.size();
        assertThat(kept).isBetween(101, 102);
        assertThat(standing(second, "slow")).isEqualTo(new Groups.Standing(kept, 150L - kept, 0, 0, 0));
        assertThat(second.stats().overwritten()).isEqualTo(150 - kept);
        assertThat(finishAll(slow)).isEqualTo(range(150 - kept, 150));
    }

    @Test
    void idsStayValidAndFinishedEventsStayReadable() throws IOException {
        List<Entry<Long>> known = new ArrayList<>();
        String start = null;
        for (long life = 0; life < 100; life++) {
            Journal<Long> journal = open(plain());
            start = start != null ? start : journal.end();
            assertThat(journal.read(start, 100)).isEqualTo(new Slice<>(known, journal.end(), 0, false));
            String end = journal.end();
            if (life % 2 == 1) {
                write(journal, life, life + 1);
                assertThat(journal.poll()).isEqualTo(life);
            }
            known.addAll(journal.read(end, 1).entries());
            kill(journal);
        }
        assertThat(known).hasSize(50);
    }

    @Test
    void anIdFromMoreLivesAgoThanAreKeptResets() {
        List<String> ids = new ArrayList<>();
        for (long life = 0; life < 70; life++) {
            Journal<Long> journal = open(plain());
            write(journal, life, life + 1);
            ids.add(journal.end());
            journal.close();
        }

        Journal<Long> last = open(plain());
        assertThat(ids.subList(0, 11)).allMatch(id -> last.read(id, 1).reset());
        assertThat(ids.subList(11, 70)).noneMatch(id -> last.read(id, 1).reset());
        assertThat(last.snapshot()).isEqualTo(range(0, 70));
    }

    @ParameterizedTest
    @CsvSource({"4096,60,OVERWRITE", "8200,4096,MPMC", "65536,61,PRODUCER_CONSUMER", "16384,60,OVERWRITE"})
    void aChangeKeepsEveryUnfinishedEventAndItsId(int size, int capacity, Mode mode) {
        Numbers numbers = new Numbers(20);
        Journal<Long> first = open(numbers.journal(directory, 16384));
        for (long number = 0; number < 1000; number++) {
            write(first, number, number + 1);
            first.drain(event -> {}, number < 940 ? 1 : 0);
        }
        List<Entry<Long>> entries = first.read(null, 1000).entries();
        first.close();

        Journal<Long> second =
                open(numbers.journal(directory, size).capacity(capacity).mode(mode));
        assertThat(second.snapshot()).isEqualTo(range(940, 1000));
        assertThat(entries).containsSequence(second.read(null, 1000).entries());
        assertThat(second.stats().lost()).isZero();
        assertThat(fileIn(directory)).hasSize(8192L + size + 32);
        assertThat(log.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4096,4096,a size of at least 8KB", "16384,199,a capacity of at least 200"})
    void aChangeThatWouldLoseAnEventLeavesTheFileUntouched(int size, int capacity, String advice) throws IOException {
        Journal<Long> first = open(PLAIN.journal(directory, 16384));
        write(first, 0, 200);
        first.close();
        byte[] before = image();

        assertThatIllegalStateException()
                .isThrownBy(PLAIN.journal(directory, size).capacity(capacity).mode(Mode.OVERWRITE)::build)
                .withMessageContainingAll("200 unfinished events", advice, "j.journal");
        assertThat(image()).isEqualTo(before);
        assertThat(open(PLAIN.journal(directory, 16384)).size()).isEqualTo(200);
    }

    @Test
    void aClosedJournalLeavesItsEventsToTheNext() {
        Journal<Long> first = open(plain());
        write(first, 0, 3);
        first.close();
        Journal<Long> second = open(plain());

        assertThat(first.poll()).isNull();
        assertThat(first.clear()).isZero();
        assertThat(first.offer(3L)).isFalse();
        assertThat(second.snapshot()).isEqualTo(range(0, 3));
    }

    @Test
    void aLentEventIsFinishedOnlyWithItsLoan() throws IOException {
        Journal<Long> first = open(plain());
        write(first, 0, 4);
        Oldest oldest = (Oldest) first;
        List<Loan> loans =
                Stream.generate(() -> oldest.lendIf(any -> true)).limit(3).toList();
        loans.get(0).finish();
        assertThat(Stream.of(2, 1).map(loans::get)).allMatch(Loan::giveBack);
        assertThat(oldest.discardOldest()).isTrue();
        assertThat(oldest.lendReturned()).extracting(Loan::event).containsExactly(2L);
        assertThat(first.stats())
                .extracting(RingStats::consumed, RingStats::discarded, RingStats::size)
                .containsExactly(1L, 1L, 2L);
        kill(first);

        assertThat(open(plain()).snapshot()).containsExactly(2L, 3L);
    }
}
