package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Snapshots;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Ring} of objects. */
public record ObjectKind() implements RingKind {

    @Override
    public Class<?> api() {
        return Ring.class;
    }

    @Override
    public List<Misfit> misfits() {
        return RecordKind.OWN_KEYS.stream()
                .map(key -> new Misfit(key, "is for a record ring", "Set records.memory too, or remove it."))
                .toList();
    }

    @Override
    @SuppressWarnings("unchecked")
    public RingWriter writer(ManagedRing ring, String user, Duration maxWait) {
        return new Writer(ring, user, (Ring<Object>) ring.ring(), maxWait.isZero() ? null : maxWait);
    }

    @Override
    public List<?> newest(NamedRing ring, int limit, long maxBytes) {
        if (ring instanceof Snapshots) {
            return RingKind.super.newest(ring, limit, maxBytes);
        }
        List<?> all = ((Ring<?>) ring).snapshot(); // an application's own decorator
        return all.subList(Math.max(0, all.size() - limit), all.size());
    }

    private record Writer(
            ManagedRing ring,
            String user,
            Ring<Object> target,
            @Nullable Duration maxWait) implements RingWriter {

        @Override
        public void checkDeclared(Class<?> declared) {
            if (!ring.mayHold(declared)) {
                throw ring.mismatch(user, declared);
            }
        }

        @Override
        public void checkActual(Class<?> actual) {
            if (!ring.type().isAssignableFrom(actual)) {
                throw ring.mismatch(user, actual);
            }
        }

        @Override
        public void write(Object event) {
            try {
                boolean unused = maxWait == null ? target.offer(event) : target.offer(event, maxWait);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
