package dev.ringbuffer.records;

import dev.ringbuffer.RingLinearizabilityTest;
import dev.ringbuffer.RingStats;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Lincheck interleaves two writers and a reader on a ring so small that every write turns a page or wraps: the reader's
 * swap races with the push of the head page, and reservations with the padding. An open write may hide later ones, so
 * there is no sequential model. Instead each run must account for every record, and no thread may wait for another.
 */
@Tag("lincheck")
public class RecordRingInterleavingTest {

    private static final int INVOCATIONS = Integer.getInteger("lincheck.invocations", 150);
    private static final int LENGTH = 9;

    // Lincheck makes the class below by reflection, so it takes its setting from here.
    private static Design design;

    @ParameterizedTest
    @EnumSource(names = {"KFIFO", "FTRACE", "LOGRING"})
    void everyInterleavingAccountsForEveryRecord(Design tested) {
        design = tested;
        check(Calls.class);
    }

    @Test
    void aLaterWriteToAnotherLaneHasALaterTime() {
        check(Times.class);
    }

    private static void check(Class<?> calls) {
        new ModelCheckingOptions()
                .iterations(1)
                .invocationsPerIteration(INVOCATIONS * 8)
                .threads(3)
                .actorsPerThread(3)
                .actorsBefore(0)
                .actorsAfter(0)
                .minimizeFailedScenario(false)
                .addGuarantee(RingLinearizabilityTest.pausesAreNotLivelocks())
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(Bytes.class.getName())
                        .allMethods()
                        .ignore()) // it knows no byte views
                .checkObstructionFreedom(true)
                .verifier(EpsilonVerifier.class)
                .check(calls);
    }

    /** Each reading of the clock is late enough for a new lease. */
    public static class Times {
        private final AtomicLong nanos = new AtomicLong();
        private final LaneClock clock = new LaneClock(() -> nanos.addAndGet(LaneClock.LEASES_APART_NANOS));
        private final AtomicLongArray latest = new AtomicLongArray(3);
        private boolean wrong;

        @Operation(nonParallelGroup = "first")
        public void first() {
            stamp(0);
        }

        @Operation(nonParallelGroup = "second")
        public void second() {
            stamp(2);
        }

        @Operation(nonParallelGroup = "third")
        public void third() {
            stamp(1);
        }

        private void stamp(int lane) {
            long other = Math.max(latest.get((lane + 1) % 3), latest.get((lane + 2) % 3));
            long now = clock.now(lane);
            if (now <= other) {
                wrong = true;
            }
            latest.accumulateAndGet(lane, now, Math::max);
        }

        @Validate
        public void isInOrder() {
            if (wrong) {
                throw new IllegalStateException("a time went back");
            }
        }
    }

    public static class Calls {
        private final ByteRing.Spec spec =
                new ByteRing.Spec("r", design.mode, design.overwrites(), design == Design.KFIFO ? 56 : 96, LENGTH, 1);
        private final ByteRing ring = switch (design) {
            case KFIFO -> new KfifoRing(spec);
            case FTRACE -> new FtraceRing(spec, new PageLayout(4, 1, 4, false));
            default -> new Logring(spec);
        };
        private final AtomicInteger numbers = new AtomicInteger();
        private final boolean[] accepted = new boolean[32];
        private final int[] seen = new int[32];
        private boolean torn;

        public Calls() {
            write();
            write();
            write();
        }

        @Operation(nonParallelGroup = "second writer")
        public void writeToo() {
            if (design == Design.LOGRING) { // a write that fails leaves a spare entry
                numbers.incrementAndGet();
                ring.commit(ring.reserve(LENGTH), LENGTH, false);
                ring.discarded.incrementAndGet();
            }
            write();
        }

        @Operation(nonParallelGroup = "first writer")
        public void write() {
            int number = numbers.incrementAndGet();
            byte[] record = new byte[LENGTH];
            Arrays.fill(record, (byte) number);
            accepted[number] = ring.write(record);
        }

        @Operation(nonParallelGroup = "reader")
        public void read() {
            ring.drain(
                    record -> {
                        int number = record.get(record.position());
                        torn |= record.remaining() != LENGTH || record.get(record.limit() - 1) != number;
                        seen[number]++;
                    },
                    2);
        }

        @Validate
        public void everyRecordIsReadOnceOrCounted() {
            for (long left = ring.stats().size(); left > 0; left--) {
                read();
            }
            int missing = 0;
            for (int number = 0; number < seen.length; number++) {
                torn |= seen[number] > (accepted[number] ? 1 : 0);
                missing += accepted[number] ? 1 - seen[number] : 0;
            }
            RingStats stats = ring.stats();
            if (torn || stats.size() != 0 || stats.overwritten() != missing || stats.offered() != numbers.get()) {
                throw new IllegalStateException("torn or doubled: " + torn + ", missing: " + missing + ", " + stats);
            }
        }
    }
}
