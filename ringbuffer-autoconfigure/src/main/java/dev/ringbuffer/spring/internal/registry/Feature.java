package dev.ringbuffer.spring.internal.registry;

/** Something that concerns each ring, such as meters or dumps. It is given to {@link RingRegistry#attach}. */
@FunctionalInterface
public interface Feature {

    /** Called once for each ring that is no mock, whether it was there first or is added later. */
    Attachment attachTo(ManagedRing ring);
}
