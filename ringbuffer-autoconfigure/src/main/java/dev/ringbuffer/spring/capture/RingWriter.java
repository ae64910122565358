package dev.ringbuffer.spring.capture;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.Publishers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Writes the events of one annotation to its ring. */
final class RingWriter {

    final ManagedRing ring;

    /** The annotation, as errors describe it. */
    final String user;

    private final Ring<Object> target;
    private final @Nullable Duration maxWait;

    /** The last class that passed {@link #prepare}. Racy, which at worst repeats the check. */
    private @Nullable Class<?> approved;

    @SuppressWarnings("unchecked")
    RingWriter(ManagedRing ring, String user) {
        this.ring = ring;
        this.user = user;
        if (!(ring.ring() instanceof Ring<?> objects)) {
            throw refuse("names a ring that takes no events", "Name an object ring.");
        }
        this.target = (Ring<Object>) objects;
        Duration wait = ring.settings().captureMaxWait();
        this.maxWait = wait.isZero() ? null : wait;
    }

    /** Fails if no value of the declared type can go into the ring. */
    void checkType(Class<?> declared) {
        if (!ring.mayHold(declared)) {
            throw ring.mismatch(user, declared);
        }
    }

    /** What to {@link #write} for an event. Fails if the event cannot go into the ring. */
    Object prepare(Object event) {
        Class<?> type = event.getClass();
        if (type != approved) {
            if (!ring.type().isAssignableFrom(type)) {
                throw ring.mismatch(user, type);
            }
            if (Publishers.isPublisher(type)) {
                throw refuse("gave a publisher, which is no event", "Offer to the ring in doOnNext instead.");
            }
            approved = type;
        }
        return event;
    }

    /** The ring counts an event that finds no room. */
    void write(Object item) {
        try {
            boolean unused = maxWait == null ? target.offer(item) : target.offer(item, maxWait);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    RingConfigurationException refuse(String problem, String fix) {
        return new RingConfigurationException("%s, for ring '%s', %s.".formatted(user, ring.name(), problem), fix);
    }
}
