package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.Mode;
import dev.ringbuffer.records.RecordRing;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** The {@code records} keys: the settings of a ring of byte records. */
public class RecordKeys implements KeySection {

    /** Memory for records. Setting it makes the ring a RecordRing. */
    private @Nullable DataSize memory;

    /** Length of the longest record. */
    private DataSize maxLength = DataSize.ofKilobytes(1);

    /** Number of separate buffers over which writing threads are spread. */
    private int lanes = 1;

    public @Nullable DataSize getMemory() {
        return memory;
    }

    public void setMemory(@Nullable DataSize memory) {
        this.memory = memory;
    }

    public DataSize getMaxLength() {
        return maxLength;
    }

    public void setMaxLength(DataSize maxLength) {
        this.maxLength = maxLength;
    }

    public int getLanes() {
        return lanes;
    }

    public void setLanes(int lanes) {
        this.lanes = lanes;
    }

    @Override
    public boolean definesRing(String key) {
        return true;
    }

    @Override
    public void check(KeyChecks checks) {
        if (memory == null || !checks.ring.kind().applies("records.memory")) {
            return;
        }
        checks.range("records.max-length", maxLength.toBytes(), 0, RecordRing.Builder.MAX_LENGTH);
        checks.range("records.lanes", lanes, 1, RecordRing.Builder.MAX_LANES);
        if (checks.ring.top().getMode() == Mode.MPMC && lanes > 1) {
            checks.forbid(
                    "records.lanes",
                    "contradicts mode mpmc, which has one lane",
                    "Remove it, or use mode overwrite or producer-consumer.");
        }
        long least = builder(checks.ring).minimumMemory();
        checks.that(
                "records.memory",
                memory.toBytes() >= least && memory.toBytes() <= RecordRing.Builder.MAX_MEMORY,
                "is out of range",
                "Use from %sKB to 1GB, or lower records.max-length or records.lanes.".formatted((least + 1023) / 1024));
    }

    RecordRing.Builder builder(RingDefinition ring) {
        Mode mode = ring.top().getMode();
        RecordRing.Builder builder = RecordRing.builder(ring.name())
                .mode(mode)
                .memory(Objects.requireNonNull(memory).toBytes())
                .maxLength((int) maxLength.toBytes())
                .lanes(mode == Mode.MPMC ? 1 : lanes);
        ring.top().choiceWhenFull().ifPresent(builder::whenFull);
        return builder;
    }
}
