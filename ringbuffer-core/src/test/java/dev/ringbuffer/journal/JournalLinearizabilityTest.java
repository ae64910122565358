package dev.ringbuffer.journal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingLinearizabilityTest;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Lincheck explores what a journal has beyond a ring. A group's lock makes whoever takes it a blocking operation. */
@Tag("lincheck")
public class JournalLinearizabilityTest {

    // Lincheck makes the classes below by reflection, so they take their settings from here.
    private static Mode mode;

    private static ModelCheckingOptions options(Mode tested, int actors) {
        mode = tested;
        return new ModelCheckingOptions()
                .iterations(2)
                .invocationsPerIteration(Integer.getInteger("lincheck.invocations", 150))
                .addGuarantee(RingLinearizabilityTest.pausesAreNotLivelocks())
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(Ids.class.getName())
                        .allMethods()
                        .ignore())
                .threads(3)
                .actorsPerThread(actors)
                .actorsBefore(3)
                .actorsAfter(3);
    }

    /** For two operations that each have a thread. So small a search goes deep. */
    private static ModelCheckingOptions oneCallEach(Mode tested) {
        return options(tested, 1).iterations(1).threads(2).actorsBefore(0).actorsAfter(0);
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void aReadThatRacesWithTheNextLapGetsItsOwnEventOrAGap(Mode tested) {
        oneCallEach(tested).check(Reading.class);
    }

    @Test
    void clearingDoesNotMistakeTheNextLapsEventForTheOldOne() {
        oneCallEach(Mode.PRODUCER_CONSUMER).invocationsPerIteration(600).check(Clearing.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void writersAreLockFree(Mode tested) {
        options(tested, 2).iterations(1).checkObstructionFreedom(true).check(Writing.class);
    }

    @Test
    void aFollowerGetsWhatItsLeaderHasFinishedAndFreesTheRoom() {
        options(Mode.PRODUCER_CONSUMER, 3)
                .sequentialSpecification(TwoQueues.class)
                .check(Stages.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void everyGroupThatSawNothingIsSignalled(Mode tested) {
        options(tested, 2).actorsBefore(0).actorsAfter(0).check(WakeUps.class);
    }

    @Param(name = "number", gen = IntGen.class, conf = "0:7")
    public static class Writing {
        final Journal<Integer> journal = ReadTest.journal(mode, 2);

        @Operation
        public boolean offer(int number) {
            return journal.offer(number);
        }

        @Operation(blocking = true)
        public Integer poll() {
            return journal.poll();
        }
    }

    /** Its one slot has a finished event. */
    public static class Reading {
        private final Journal<Integer> journal = ReadTest.journal(mode, 1);
        private final String start = journal.end();

        public Reading() {
            journal.offer(0);
            journal.poll();
        }

        @Operation(nonParallelGroup = "writer")
        public boolean offer() {
            return journal.offer(1);
        }

        @Operation(nonParallelGroup = "reader")
        public String read() {
            Slice<Integer> slice = journal.read(start, 1);
            return slice.entries().isEmpty()
                    ? "none after " + slice.missed()
                    : slice.entries().get(0).event() + " after " + slice.missed();
        }
    }

    /** Its one slot has a finished event, which is written again. */
    public static class Clearing {
        private final Journal<Integer> journal = ReadTest.journal(mode, 1);

        public Clearing() {
            journal.offer(1);
            journal.poll();
        }

        @Operation(nonParallelGroup = "writer")
        public void offer() {
            journal.offer(1);
        }

        @Operation(nonParallelGroup = "operator")
        public void clear() {
            journal.clear();
        }

        @Validate
        public void whatWaitsIsThere() {
            if (journal.size() != journal.snapshot().size()) {
                throw new IllegalStateException("An event was wiped");
            }
        }
    }

    @Param(name = "number", gen = IntGen.class, conf = "0:7")
    public static class Stages {
        private final Journal<Integer> journal = ReadTest.journal(mode, 2);
        private final Feed leader = ((Groups) journal).join("leader", List.of()).feed();
        private Hand hand = new Hand();

        public Stages() {
            ((Groups) journal).join(Groups.DEFAULT, List.of("leader"));
        }

        @Operation
        public boolean offer(int number) {
            return journal.offer(number);
        }

        /** A take gives up on a writer that stalls, where a loop comes back. */
        @Operation(nonParallelGroup = "leader")
        public Object takeOrFinish() {
            if (hand.size() > 0) {
                hand.finish(1);
                hand = new Hand();
                return "finished";
            }
            while (!leader.isEmpty() && leader.take(hand, 1) == 0) {
                Thread.onSpinWait();
            }
            return hand.size() == 0 ? null : hand.get(0);
        }

        @Operation
        public Integer follow() {
            return journal.poll();
        }
    }

    public static class TwoQueues {
        private final Deque<Integer> waiting = new ArrayDeque<>();
        private final Deque<Integer> finished = new ArrayDeque<>();
        private boolean inHand;

        public boolean offer(int number) {
            return waiting.size() + finished.size() < 2 && waiting.add(number);
        }

        public Object takeOrFinish() {
            if (inHand) {
                finished.add(waiting.remove());
                inHand = false;
                return "finished";
            }
            inHand = !waiting.isEmpty();
            return waiting.peek();
        }

        public Integer follow() {
            return finished.poll();
        }
    }

    /** Lincheck lets any parked thread wake by itself, so a watcher stands for the sleeper: it has the same handshake. */
    @Param(name = "group", gen = IntGen.class, conf = "0:2")
    public static class WakeUps {
        private final Journal<Integer> journal = ReadTest.journal(mode, 8);
        private final Feed[] feeds = {
            ((Source) journal).feed(),
            ((Groups) journal).join("beside", List.of()).feed(),
            ((Groups) journal).join("follower", List.of(Groups.DEFAULT)).feed()
        };
        private final AtomicIntegerArray asleep = new AtomicIntegerArray(feeds.length);

        public WakeUps() {
            for (int i = 0; i < feeds.length; i++) {
                int group = i;
                feeds[group].arrivals().watch(() -> asleep.set(group, 0));
            }
        }

        @Operation
        public void offerAndFinish() {
            journal.offer(1);
            journal.poll();
        }

        @Operation
        public void sleepIfEmpty(int group) {
            asleep.set(group, 1);
            if (!feeds[group].isEmpty()) {
                asleep.set(group, 0);
            }
        }

        @Validate
        public void nobodySleepsBesideAnEvent() {
            for (int group = 0; group < feeds.length; group++) {
                if (asleep.get(group) == 1 && !feeds[group].isEmpty()) {
                    throw new IllegalStateException("Group " + group + " was not woken");
                }
            }
        }
    }
}
