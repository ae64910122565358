package dev.ringbuffer;

import dev.ringbuffer.internal.Checks;

/** Checks the settings of an object ring, and picks its algorithm. */
final class RingAlgorithms {

    private RingAlgorithms() {}

    static <E> ObjectRing<E> of(ObjectRing.Spec<E> spec) {
        Checks.capacity(spec.name(), spec.capacity());
        boolean overwrites = Checks.naming(spec.name(), () -> spec.mode().overwrites(spec.whenFull()));
        if (spec.keys() != null && overwrites) {
            throw new IllegalArgumentException(
                    "Ring '%s': conflateBy needs a mode that rejects, since overwriting would lose a key's last event"
                            .formatted(spec.name()));
        }
        if (spec.keys() != null) {
            return new ConflatingRing<>(spec, spec.keys());
        }
        if (overwrites) {
            return spec.singleProducer() ? new SoloOverwriteRing<>(spec) : new Hatring<>(spec);
        }
        if (spec.mode() == Mode.MPMC) {
            return new MpmcRing<>(spec);
        }
        return spec.singleProducer() ? new SoloRing<>(spec) : new ProducerConsumerRing<>(spec);
    }
}
