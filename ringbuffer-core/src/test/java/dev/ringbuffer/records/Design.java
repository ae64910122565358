package dev.ringbuffer.records;

import dev.ringbuffer.Mode;
import dev.ringbuffer.WhenFull;

/** Every algorithm behind a record ring, in each of its modes. */
public enum Design {
    KFIFO(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, 1),
    FTRACE_REJECTING_4_LANES(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, 4),
    FTRACE(Mode.OVERWRITE, WhenFull.OVERWRITE, 1),
    FTRACE_4_LANES(Mode.OVERWRITE, WhenFull.OVERWRITE, 4),
    LOGRING_REJECTING(Mode.MPMC, WhenFull.REJECT, 1),
    LOGRING(Mode.MPMC, WhenFull.OVERWRITE, 1);

    static final int MAX_LENGTH = 200;

    final Mode mode;
    final WhenFull whenFull;
    final int lanes;

    Design(Mode mode, WhenFull whenFull, int lanes) {
        this.mode = mode;
        this.whenFull = whenFull;
        this.lanes = lanes;
    }

    boolean overwrites() {
        return whenFull == WhenFull.OVERWRITE;
    }

    RecordRing.Builder builder() {
        return RecordRing.builder("test")
                .mode(mode)
                .whenFull(whenFull)
                .lanes(lanes)
                .maxLength(MAX_LENGTH);
    }

    public RecordRing ring(int memory, int maxLength) {
        return builder().memory(memory).maxLength(maxLength).build();
    }

    /** Not a power of two, and small enough to wrap often. */
    public RecordRing ring() {
        return builder().memory(lanes * 9_001L).build();
    }
}
