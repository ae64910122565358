package dev.ringbuffer.internal.loop;

import dev.ringbuffer.RingLinearizabilityTest;
import dev.ringbuffer.internal.sync.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lincheck races two loops and a writer, and compares who gets what with a queue for each key. */
@Tag("lincheck")
public class SchedulerLinearizabilityTest {

    @Test
    void isLinearizable() {
        new ModelCheckingOptions()
                .iterations(4)
                .invocationsPerIteration(Integer.getInteger("lincheck.invocations", 50))
                .addGuarantee(RingLinearizabilityTest.pausesAreNotLivelocks())
                // Under Lincheck time stands still, so the clock would start its thread, and Lincheck wait for that.
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(Clock.class.getName())
                        .allMethods()
                        .ignore())
                .threads(3)
                .actorsPerThread(3)
                .actorsBefore(4)
                .actorsAfter(4)
                .sequentialSpecification(Specification.class)
                .check(TwoLoops.class);
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:7")
    public static class TwoLoops {
        private final Bench bench = new Bench(32, 1, new Policy.Retries(1, 0, 0, false), event -> (Integer) event % 2);
        private final Scheduler.Seat one = new Scheduler.Seat();
        private final Scheduler.Seat other = new Scheduler.Seat();

        public TwoLoops() {
            bench.listen("l", false, events -> {});
        }

        @Operation
        public boolean offer(int event) {
            return bench.ring.offer(event);
        }

        @Operation(nonParallelGroup = "one")
        public List<Integer> stepOne() {
            return bench.step(one);
        }

        @Operation(nonParallelGroup = "other")
        public List<Integer> stepOther() {
            return bench.step(other);
        }
    }

    public static class Specification {
        private final Deque<Integer> ring = new ArrayDeque<>();
        private final Deque<Integer> freeKeys = new ArrayDeque<>();
        private final List<Deque<Integer>> lines = List.of(new ArrayDeque<>(), new ArrayDeque<>());
        private final Integer[] held = new Integer[2];

        public boolean offer(int event) {
            return ring.add(event);
        }

        public List<Integer> stepOne() {
            return step(0);
        }

        public List<Integer> stepOther() {
            return step(1);
        }

        private List<Integer> step(int loop) {
            if (held[loop] != null) {
                lines.get(held[loop]).remove();
                if (!lines.get(held[loop]).isEmpty()) {
                    freeKeys.add(held[loop]);
                }
            }
            while (freeKeys.isEmpty() && !ring.isEmpty()) {
                int key = ring.peek() % 2;
                lines.get(key).add(ring.remove());
                if (lines.get(key).size() == 1) {
                    freeKeys.add(key);
                }
            }
            held[loop] = freeKeys.poll();
            return held[loop] == null
                    ? List.of()
                    : List.of(lines.get(held[loop]).element());
        }
    }
}
