package dev.ringbuffer;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.join;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.sync.Cursor;
import java.lang.reflect.Field;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A write that a {@code StackOverflowError} cuts short. */
class FullStackTest {

    /** Writes at every depth on the way back up, so that the error strikes at each call within a write. */
    @SuppressWarnings("InfiniteRecursion")
    private static int writeWithAFullStack(Ring<Object> ring) {
        int writes = 0;
        try {
            writes = writeWithAFullStack(ring);
        } catch (StackOverflowError e) {
            // This is the deepest frame that can go on.
        }
        if (writes < 50) {
            ring.offer(ring);
        }
        return writes + 1;
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC"})
    void leavesNoHole(Variant variant) throws Exception {
        Ring<Object> ring = variant.ring(1 << 16);
        ring.offer(ring); // a class that is first used on a full stack stays broken
        join(List.of(Support.spawn(() -> {
            for (int round = 0; round < 20; round++) {
                writeWithAFullStack(ring);
            }
        })));
        assertThat(ring.snapshot()).hasSize(ring.size()).hasSizeGreaterThan(20);
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "MPMC"})
    void aHoleHoldsUpNeitherALoopNorTheLastClearing(Variant variant) throws Exception {
        Ring<Integer> ring = variant.ring(8);
        ring.offer(1);
        Field tail = RejectingRing.class.getDeclaredField("tail");
        tail.setAccessible(true);
        ((Cursor) tail.get(ring)).addAtomically(1);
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
