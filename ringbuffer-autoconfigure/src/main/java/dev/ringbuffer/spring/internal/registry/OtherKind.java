package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import java.time.Duration;
import java.util.List;

/** An application's own {@link NamedRing}, of which only the counts can be shown. */
record OtherKind() implements RingKind {

    @Override
    public Class<?> api() {
        return NamedRing.class;
    }

    @Override
    public List<Misfit> misfits() {
        return List.of();
    }

    @Override
    public RingWriter writer(ManagedRing ring, String user, Duration maxWait) {
        throw ring.refuse(user, "has no way to write to it", "Create the ring with its builder, or name another ring.");
    }
}
