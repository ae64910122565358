package dev.ringbuffer.records;

import dev.ringbuffer.Mode;
import dev.ringbuffer.internal.sync.Backoff;
import java.util.List;

/**
 * Runs each design once, on a small ring. The first run of any code may allocate, to link a class or a {@code VarHandle}.
 * On a full heap, that would leave a write open for good, or lose an entry.
 */
final class Rehearsal {

    private static final int LENGTH = 200;

    /** Each round is a write of either form, and together they go round every ring. */
    private static final int ROUNDS = 50;

    private static volatile boolean done;

    private Rehearsal() {}

    /** Two threads may both run it, which does no harm. */
    static void runOnce() {
        if (done) {
            return;
        }
        Backoff.pause(0);
        for (ByteRing ring : List.of(
                new KfifoRing(spec(Mode.PRODUCER_CONSUMER, KfifoRing.minimumMemory(LENGTH), 1)),
                new FtraceRing(spec(Mode.OVERWRITE, 2 * PageLayout.minimumShare(LENGTH, true), 2)),
                new Logring(spec(Mode.MPMC, Logring.minimumMemory(LENGTH), 1)))) {
            ring.commit(ring.reserve(LENGTH), LENGTH, false);
            for (int round = 0; round < ROUNDS; round++) {
                ring.write(new byte[LENGTH]);
                ring.write(LENGTH, record -> {});
                ring.drain(record -> {}, round % 2);
            }
        }
        done = true;
    }

    private static ByteRing.Spec spec(Mode mode, long memory, int lanes) {
        return new ByteRing.Spec("rehearsal", mode, mode != Mode.PRODUCER_CONSUMER, (int) memory, LENGTH, lanes);
    }
}
