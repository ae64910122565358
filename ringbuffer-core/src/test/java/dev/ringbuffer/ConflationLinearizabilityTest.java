package dev.ringbuffer;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lincheck compares a conflating ring of two keys, out of three, with a bounded linked map. */
@Tag("lincheck")
public class ConflationLinearizabilityTest {

    @Test
    void isLinearizable() {
        new ModelCheckingOptions()
                .iterations(6)
                .invocationsPerIteration(Integer.getInteger("lincheck.invocations", 100))
                .threads(3)
                .actorsPerThread(3)
                .actorsBefore(2)
                .actorsAfter(4)
                .sequentialSpecification(Specification.class)
                .check(Conflating.class);
    }

    @Param(name = "event", gen = IntGen.class, conf = "0:8")
    public static class Conflating {
        private final Ring<Integer> ring = Ring.<Integer>builder("r")
                .capacity(2)
                .conflateBy(event -> event % 3)
                .build();

        @Operation
        public boolean offer(int event) {
            return ring.offer(event);
        }

        @Operation
        public boolean offerOrClose(int event) {
            if (event == 8) {
                ring.close();
            }
            return event != 8 && ring.offer(event);
        }

        @Operation
        public Integer poll() {
            return ring.poll();
        }
    }

    public static class Specification {
        private final Map<Integer, Integer> events = new LinkedHashMap<>();
        private boolean closed;

        public boolean offer(int event) {
            boolean fits = !closed && (events.size() < 2 || events.containsKey(event % 3));
            if (fits) {
                events.put(event % 3, event);
            }
            return fits;
        }

        public boolean offerOrClose(int event) {
            closed |= event == 8;
            return offer(event);
        }

        public Integer poll() {
            return events.isEmpty()
                    ? null
                    : events.remove(events.keySet().iterator().next());
        }
    }
}
