package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.annotation.Publishers;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One annotation's way into its ring. It checks a class of event once, and not every event. */
final class EventWriter {

    final ManagedRing ring;

    /** The annotation, as errors describe it. */
    final String user;

    private final RingWriter writer;

    /** The last class that passed {@link #check}. Racy, which at worst repeats the check. */
    private @Nullable Class<?> approved;

    EventWriter(ManagedRing ring, String user) {
        this.ring = ring;
        this.user = user;
        this.writer = ring.kind()
                .writer(ring, user, ring.settings().keys(CaptureKeys.class).getMaxWait());
    }

    /** Fails if no value of the declared type can go into the ring. */
    void checkType(Class<?> declared) {
        writer.checkDeclared(declared);
    }

    /** Fails if the event cannot go into the ring. */
    void check(Object event) {
        Class<?> type = event.getClass();
        if (type != approved) {
            writer.checkActual(type);
            if (Publishers.isPublisher(type)) {
                throw refuse("gave a publisher, which is no event", "Offer to the ring in doOnNext instead.");
            }
            approved = type;
        }
    }

    /** Writes an event that passed {@link #check}. */
    void write(Object event) {
        writer.write(event);
    }

    /**
     * Counts and logs an event that could not be made or written. {@code why} is for an error that does not say so
     * itself.
     */
    void reject(Throwable error, Supplier<String> why) {
        ring.reject(user, error instanceof RingConfigurationException refusal ? refusal::problem : why, error);
    }

    RingConfigurationException refuse(String problem, String fix) {
        return ring.refuse(user, problem, fix);
    }
}
