package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.List;

/** A {@link Journal}: an object ring that keeps what its groups have taken until all have finished it. */
public record JournalKind() implements RingKind {

    private static final RingKind OBJECTS = new ObjectKind();

    @Override
    public Class<?> api() {
        return Journal.class;
    }

    @Override
    public List<Misfit> misfits() {
        return OBJECTS.misfits();
    }

    @Override
    public RingWriter writer(ManagedRing ring, String user, Duration maxWait) {
        return OBJECTS.writer(ring, user, maxWait);
    }

    @Override
    public List<?> newest(NamedRing ring, int limit, long maxBytes) {
        return OBJECTS.newest(ring, limit, maxBytes);
    }
}
