package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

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
        return ring instanceof Stored file ? file.newest(limit, maxBytes) : OBJECTS.newest(ring, limit, maxBytes);
    }

    /** A file may hold more than the heap can. */
    @Override
    public void showAll(NamedRing ring, boolean closing, Consumer<Object> viewer) {
        if (ring instanceof Stored file) {
            file.showAll(viewer);
        } else {
            OBJECTS.showAll(ring, closing, viewer);
        }
    }
}
