package dev.ringbuffer;

import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.sync.Backoff;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Lincheck explores interleavings of offer, poll and close, and compares the results with a bounded deque's. */
@Tag("lincheck")
public class RingLinearizabilityTest {

    private static final int INVOCATIONS = Integer.getInteger("lincheck.invocations", 150);

    // Lincheck makes the classes below by reflection, so they take their settings from here.
    private static Variant variant;
    private static int capacity;

    @ParameterizedTest
    @MethodSource("dev.ringbuffer.Variant#withoutContext")
    void isLinearizable(Variant tested) {
        variant = tested;
        for (capacity = 1; capacity <= 3; capacity += 2) {
            new ModelCheckingOptions()
                    .iterations(4)
                    .invocationsPerIteration(INVOCATIONS)
                    .addGuarantee(pausesAreNotLivelocks())
                    .threads(3)
                    .actorsPerThread(3)
                    .actorsBefore(3)
                    .actorsAfter(4)
                    .checkObstructionFreedom(tested.overwrites() && !tested.isJournal())
                    .sequentialSpecification(Specification.class)
                    .check(tested.singleProducer ? OneWriter.class : ManyWriters.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC", "HATRING", "HATRING_SINGLE", "JOURNAL_OVERWRITE"})
    void aConditionalPollTakesNoOtherEvent(Variant tested) {
        variant = tested;
        capacity = 2;
        new ModelCheckingOptions()
                .iterations(3)
                .invocationsPerIteration(INVOCATIONS)
                .addGuarantee(pausesAreNotLivelocks())
                .threads(2)
                .actorsPerThread(4)
                .sequentialSpecification(Specification.class)
                .check(tested.singleProducer ? PickyWithOneWriter.class : Picky.class);
    }

    /** A reader that stalls before it empties its slot must not empty a later write of the same object. */
    @Test
    void aSingleProducerMayWriteOneObjectAgainAndAgain() {
        variant = Variant.HATRING_SINGLE;
        capacity = 1;
        new ModelCheckingOptions()
                .iterations(2)
                .invocationsPerIteration(INVOCATIONS * 2)
                .addGuarantee(pausesAreNotLivelocks())
                .threads(2)
                .actorsPerThread(4)
                .checkObstructionFreedom(true)
                .sequentialSpecification(Specification.class)
                .check(OneObject.class);
    }

    /** Lincheck takes any long loop for a livelock, also this bounded one that touches no memory. */
    public static ManagedStrategyGuarantee pausesAreNotLivelocks() {
        return ManagedStrategyGuaranteeKt.forClasses(Backoff.class.getName())
                .methods("pause")
                .ignore();
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:7")
    public static class ManyWriters {
        private final Ring<Integer> ring = variant.ring(capacity);

        @Operation
        public boolean offer(int event) {
            return ring.offer(event);
        }

        @Operation
        public Integer poll() {
            return ring.poll();
        }

        /** Closes the ring now and then, so that most scenarios run on an open one. */
        @Operation
        public boolean offerOrClose(int event) {
            if (event % 4 != 3) {
                return ring.offer(event);
            }
            ring.close();
            return false;
        }
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:7")
    public static class OneWriter {
        final Ring<Integer> ring = variant.ring(capacity);

        @Operation(nonParallelGroup = "writer")
        public boolean offer(int event) {
            return ring.offer(event);
        }

        @Operation
        public Integer poll() {
            return ring.poll();
        }
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:7")
    public static class Picky {
        private final Ring<Integer> ring = variant.ring(capacity);

        @Operation
        public boolean offer(int event) {
            return ring.offer(event);
        }

        @Operation
        public Object pollIfEvenOrOddAs(int event) {
            return ((Oldest) ring).pollIf(oldest -> (Integer) oldest % 2 == event % 2);
        }
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:7")
    public static class PickyWithOneWriter extends OneWriter {
        @Operation
        public Object pollIfEvenOrOddAs(int event) {
            return ((Oldest) ring).pollIf(oldest -> (Integer) oldest % 2 == event % 2);
        }
    }

    public static class OneObject {
        private final Ring<Integer> ring = variant.ring(capacity);

        @Operation(nonParallelGroup = "writer")
        public boolean offer(@Param(gen = IntGen.class, conf = "1:1") int event) {
            return ring.offer(event);
        }

        @Operation(nonParallelGroup = "reader")
        public Integer poll() {
            return ring.poll();
        }
    }

    public static class Specification {
        private final Deque<Integer> events = new ArrayDeque<>();
        private boolean closed;

        public boolean offer(int event) {
            if (!closed && events.size() == capacity && variant.overwrites()) {
                events.remove();
            }
            return !closed && events.size() < capacity && events.add(event);
        }

        public Integer poll() {
            return events.poll();
        }

        public Object pollIfEvenOrOddAs(int event) {
            return !events.isEmpty() && events.peek() % 2 == event % 2 ? events.poll() : null;
        }

        public boolean offerOrClose(int event) {
            closed |= event % 4 == 3;
            return offer(event);
        }
    }
}
