package dev.ringbuffer.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Integers;
import dev.ringbuffer.MemoryDisk;
import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded random takes and finishes of three groups, checked one by one against sets of numbers. */
class GroupsModelTest {

    /** The event at each position is that position. */
    private static final class Expected {
        final String name;
        final List<Expected> leaders;
        final Feed feed;
        final List<Hand> hands = new ArrayList<>();
        final TreeSet<Integer> unfinished = new TreeSet<>();
        int taken;
        long missed;
        long discarded;

        Expected(Groups journal, String name, Expected... leaders) {
            this.name = name;
            this.leaders = List.of(leaders);
            this.feed = journal.join(
                            name, this.leaders.stream().map(it -> it.name).toList())
                    .feed();
        }

        int finished() {
            return unfinished.isEmpty() ? taken : unfinished.first();
        }
    }

    private final Random random = new Random(7);
    private final BitSet overwritten = new BitSet();
    private final BitSet discarded = new BitSet();
    private final BitSet skipped = new BitSet();
    private Journal<Integer> journal;
    private List<Expected> groups;
    private int end;
    private int oldest;

    @ParameterizedTest
    @CsvSource({
        "PRODUCER_CONSUMER,1",
        "PRODUCER_CONSUMER,7",
        "PRODUCER_CONSUMER,16",
        "OVERWRITE,1",
        "OVERWRITE,7",
        "OVERWRITE,16"
    })
    void eachGroupGetsWhatItsGateAllowsAndEachLossIsCountedOnce(Mode mode, int capacity) {
        journal = ReadTest.journal(mode, capacity);
        followTheModel(mode);
    }

    @ParameterizedTest
    @CsvSource({"PRODUCER_CONSUMER,1", "PRODUCER_CONSUMER,7", "OVERWRITE,1", "OVERWRITE,16"})
    void soItIsInAFile(Mode mode, int capacity, @TempDir(factory = MemoryDisk.class) Path directory) {
        try (Journal<Integer> inFile = Journal.<Integer>builder("j")
                .directory(directory, new Integers())
                .size(4096)
                .mode(mode)
                .capacity(capacity)
                .build()) {
            journal = inFile;
            followTheModel(mode);
        }
    }

    private void followTheModel(Mode mode) {
        Groups all = (Groups) journal;
        Expected db = new Expected(all, "default");
        Expected audit = new Expected(all, "audit");
        groups = List.of(db, audit, new Expected(all, "mail", db, audit));

        for (int step = 0; step < 20_000; step++) {
            Expected group = groups.get(random.nextInt(3));
            int dice = random.nextInt(200);
            if (dice < (step / 2000 % 2 == 0 ? 80 : 20)) {
                offer(mode);
            } else if (dice < 130) {
                take(group);
            } else if (dice < 133 && group.name.equals("default")) {
                skip(group);
            } else if (dice < 195) {
                finish(group);
            } else if (dice < 199) { // seldom, since looking counts the gaps, which takes must also find by themselves
                checkCounts(all);
            } else {
                journal.clear();
                oldest = end;
                groups.forEach(each -> each.discarded += pass(each, discarded));
            }
        }
        assertThat(journal.stats().consumed()).isGreaterThan(50);
        assertThat(journal.stats().rejected() + journal.stats().overwritten()).isPositive();
    }

    private int floor() {
        return Math.max(
                oldest, groups.stream().mapToInt(Expected::finished).min().orElseThrow());
    }

    private void offer(Mode mode) {
        boolean fits = mode == Mode.OVERWRITE || end - floor() < journal.capacity();
        assertThat(journal.offer(end)).isEqualTo(fits);
        end += fits ? 1 : 0;
        oldest = Math.max(oldest, end - journal.capacity());
        groups.forEach(group -> group.missed += pass(group, overwritten));
    }

    private int pass(Expected group, BitSet fate) {
        int passed = Math.max(0, oldest - group.taken);
        fate.set(group.taken, group.taken + passed);
        group.taken += passed;
        return passed;
    }

    private void take(Expected group) {
        int gate = group.leaders.stream().mapToInt(Expected::finished).min().orElse(end);
        int limit = 1 + random.nextInt(4);
        int count = Math.max(0, Math.min(limit, gate - group.taken));
        boolean again = !group.hands.isEmpty() && random.nextBoolean();
        Hand hand = again ? group.hands.get(random.nextInt(group.hands.size())) : new Hand();
        int before = hand.size();

        assertThat(group.feed.take(hand, limit)).isEqualTo(count);
        hand.decode();
        for (int i = 0; i < count; i++) {
            assertThat(hand.get(before + i)).isEqualTo(group.taken);
            group.unfinished.add(group.taken++);
        }
        if (count > 0) {
            assertThat(group.feed.missed()).isEqualTo(group.missed);
        }
        if (!again && count > 0) {
            group.hands.add(hand);
        }
    }

    private void skip(Expected group) {
        assertThat(((Oldest) journal).discardOldest()).isEqualTo(group.taken < end);
        if (group.taken < end) {
            skipped.set(group.taken++);
            group.discarded++;
        }
    }

    private void finish(Expected group) {
        if (!group.hands.isEmpty()) {
            Hand hand = group.hands.remove(random.nextInt(group.hands.size()));
            hand.finish(hand.size());
            hand.items().forEach(group.unfinished::remove);
        }
    }

    private void checkCounts(Groups all) {
        assertThat(journal.snapshot())
                .isEqualTo(IntStream.range(floor(), end).boxed().toList());
        RingStats stats = journal.stats();
        skipped.stream()
                .filter(event -> event < floor() && !overwritten.get(event))
                .forEach(discarded::set);
        assertThat(List.of(stats.size(), stats.overwritten(), stats.discarded()))
                .containsExactly(
                        (long) end - floor(), (long) overwritten.cardinality(), (long) discarded.cardinality());
        assertThat(groups)
                .allSatisfy(group -> assertThat(all.standingOf(group.name))
                        .isEqualTo(new Groups.Standing(end - group.taken, group.missed, group.discarded, 0, 0)));
    }

    @Test
    void finishingPartOfAHandDoesNotFinishWhatAnotherHandHasBetween() {
        Journal<Integer> small = ReadTest.journal(Mode.PRODUCER_CONSUMER, 8);
        IntStream.range(0, 6).forEach(small::offer);
        Feed feed = ((Source) small).feed();
        Hand one = new Hand();
        Hand other = new Hand();
        Stream.of(one, other, one).forEach(hand -> feed.take(hand, 2));

        other.finish(1);
        assertThat(small.size()).isEqualTo(6);
        one.finish(3);
        assertThat(small.snapshot()).containsExactly(2, 3, 4, 5);
        one.finish(4);
        assertThat(small.snapshot()).containsExactly(3, 4, 5);
    }

    @Test
    void aNewGroupStartsAtTheOldestUnfinishedEvent() {
        Journal<Integer> small = ReadTest.journal(Mode.OVERWRITE, 3);
        IntStream.range(0, 5).forEach(small::offer);
        small.poll();
        Hand hand = new Hand();

        ((Groups) small).join("late", List.of()).feed().take(hand, 9);
        assertThat(hand.items()).containsExactly(3, 4);
        assertThat(((Groups) small).standingOf("late")).isEqualTo(new Groups.Standing(0, 3, 0, 0, 0));
    }
}
