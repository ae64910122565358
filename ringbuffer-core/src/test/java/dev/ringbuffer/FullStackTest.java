package dev.ringbuffer;

import static dev.ringbuffer.Support.assertBalanced;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.records.Design;
import dev.ringbuffer.records.RecordRing;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A write or a read that a full stack, or linking on a full heap, could cut short. */
class FullStackTest {

    /** The store needs more stack than the claim only while the claim is compiled and the store is not. */
    public static class ColdWriter implements Function<Boolean, List<Integer>> {

        /** Returns how many slots are claimed, and how many have their event. */
        @Override
        public List<Integer> apply(Boolean journal) {
            Ring<Object> ring = journal
                    ? Journal.builder("test").build()
                    : Ring.builder("test").build();
            ring.offer(ring); // a class that is first used on a full stack stays broken
            Cursor hot = new Cursor();
            for (int call = 0; call < 20_000_000; call++) {
                hot.compareAndSet(hot.getVolatile(), hot.limitAcquire());
            }
            writeOnTheWayUp(ring);
            return List.of(ring.size(), ring.snapshot().size());
        }

        /** Writes at every depth from a full stack on, so that the error strikes at each call within a write. */
        @SuppressWarnings("InfiniteRecursion")
        private static int writeOnTheWayUp(Ring<Object> ring) {
            int writes = 0;
            try {
                writes = writeOnTheWayUp(ring);
            } catch (StackOverflowError e) {
                // This is the deepest frame that can go on.
            }
            if (writes < 20) {
                ring.offer(ring);
            }
            return writes + 1;
        }
    }

    /** What the first poll allocates, when all that comes before it wins its event has run once. */
    public static class ColdReader implements Function<Boolean, Long> {
        @Override
        public Long apply(Boolean mpmc) {
            Ring<Object> ring = Ring.builder("test")
                    .mode(mpmc ? Mode.MPMC : Mode.OVERWRITE)
                    .whenFull(WhenFull.OVERWRITE)
                    .singleProducer(true)
                    .build();
            ring.poll();
            ring.offer(ring);
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = threads.getCurrentThreadAllocatedBytes();
            ring.poll();
            return threads.getCurrentThreadAllocatedBytes() - before;
        }
    }

    /** What the first write to a record ring allocates. */
    public static class ColdRecords implements Function<String, Long> {
        @Override
        public Long apply(String design) {
            RecordRing ring = Design.valueOf(design).ring();
            byte[] record = new byte[60];
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            ring.maxLength(); // links this class to the ring's
            long before = threads.getCurrentThreadAllocatedBytes();
            ring.write(record);
            return threads.getCurrentThreadAllocatedBytes() - before;
        }
    }

    /** On a fresh copy of the classes, which no other test has had linked or compiled. */
    @SuppressWarnings("unchecked")
    private static Object cold(Class<?> function, Object argument) throws Exception {
        URL[] classes = {locationOf(Ring.class), locationOf(FullStackTest.class)};
        try (URLClassLoader fresh = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
            return ((Function<Object, ?>)
                            fresh.loadClass(function.getName()).getConstructor().newInstance())
                    .apply(argument);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void leavesNoHole(boolean journal) throws Exception {
        List<?> claimedAndStored = (List<?>) cold(ColdWriter.class, journal);
        assertThat(claimedAndStored.get(1)).isEqualTo(claimedAndStored.get(0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFirstPollLinksNothingOnceItHasItsEvent(boolean mpmc) throws Exception {
        assertThat(cold(ColdReader.class, mpmc)).isEqualTo(0L);
    }

    @ParameterizedTest
    @EnumSource
    void theFirstWriteOfARecordLinksNothing(Design design) throws Exception {
        assertThat(cold(ColdRecords.class, design.name())).isEqualTo(0L);
    }

    @Test
    void theNextWriteFinishesAnEvictionAndOnEvictMayWrite() throws Exception {
        List<Integer> evicted = new ArrayList<>();
        AtomicReference<Ring<Integer>> ring = new AtomicReference<>();
        ring.set(Variant.OVERWRITE_SINGLE.ring(2, event -> {
            if (evicted.add(event) && event == 1) {
                ring.get().offer(5);
            }
        }));
        ring.get().offer(1);
        ring.get().offer(2);
        ((Object[]) field("slots", ring.get()))[2] = 3;
        ((Cursor) field("tail", ring.get())).setRelease(4); // the next lap

        ring.get().offer(4);
        assertThat(ring.get().snapshot()).containsExactly(4, 5);
        assertThat(evicted).containsExactlyInAnyOrder(1, 2, 3);
        assertBalanced(ring.get().stats());
    }

    private static Object field(String name, Object ring) throws ReflectiveOperationException {
        Field field = ring.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(ring);
    }

    @Test
    void aJournalsLocksAndCountsOutliveIt() throws Exception {
        Ring<Integer> ring = Variant.JOURNAL_OVERWRITE.ring(4);
        ((Groups) ring).join("other", List.of());
        for (int round = 0; round < 3; round++) { // the first, with a stack, loads the classes
            IntStream.range(0, 10).forEach(ring::offer);
            int unused = round == 0 ? (int) ring.stats().size() : onTheWayUp(ring::stats);
        }

        Support.join(List.of(
                Support.spawn(() -> assertThat(ring.stats().overwritten()).isEqualTo(26))));
    }

    @SuppressWarnings("InfiniteRecursion")
    private static int onTheWayUp(Runnable call) {
        try {
            return onTheWayUp(call);
        } catch (StackOverflowError e) {
            call.run(); // which throws again, until there is stack enough
            return 0;
        }
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC"})
    void aHoleHoldsUpNeitherALoopNorTheLastClearing(Variant variant) throws Exception {
        Ring<Integer> ring = variant.ring(8);
        ring.offer(1);
        ((RejectingRing<Integer>) ring).tail.addAtomically(1);
        ring.offer(3);

        Hand hand = new Hand();
        assertThat(((Source) ring).feed().take(hand, 8)).isEqualTo(1);
        assertThat(((Source) ring).feed().take(hand, 8)).isZero();
        ring.close();
        assertThat(ring.clear()).isEqualTo(2);
        assertThat(ring.stats().size()).isZero();
        assertBalanced(ring.stats());
    }
}
