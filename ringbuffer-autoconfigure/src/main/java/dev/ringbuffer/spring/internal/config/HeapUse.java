package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.Optional;
import org.springframework.util.unit.DataSize;

/**
 * The least heap that a ring takes when it is full.
 *
 * @param ring the ring's name
 * @param setting the key that decides it, with its value
 * @param bytes that heap
 */
record HeapUse(String ring, String setting, long bytes) {

    /** A reference, and the smallest object. */
    private static final int BYTES_AN_EVENT = 4 + 16;

    static HeapUse of(RingDefinition ring) {
        DataSize memory = ring.keys(RecordKeys.class).getMemory();
        if (memory != null && ring.kind().capacityIsBytes()) {
            return new HeapUse(ring.name(), "records.memory=" + memory.toMegabytes() + "MB", memory.toBytes());
        }
        int capacity = ring.top().getCapacity();
        return new HeapUse(
                ring.name(), "capacity=" + capacity, (long) capacity * (ring.isInFile() ? 0 : BYTES_AN_EVENT));
    }

    /** A warning for a ring that can be built, but leaves too little of the heap once it is full. */
    Optional<String> doubt() {
        return bytes > Runtime.getRuntime().maxMemory() * 0.75
                ? Optional.of(problem("is too large for the heap") + " " + fix())
                : Optional.empty();
    }

    RingConfigurationException didNotFit() {
        return new RingConfigurationException(problem("does not fit into what is left of the heap"), fix());
    }

    private String problem(String verdict) {
        return "Ring '%s' %s: with %s it takes at least %sMB when full, and the whole heap has %sMB."
                .formatted(
                        ring,
                        verdict,
                        RingNames.property(ring, setting),
                        bytes >> 20,
                        Runtime.getRuntime().maxMemory() >> 20);
    }

    private static String fix() {
        return "Lower that, or raise -Xmx.";
    }
}
