package dev.ringbuffer.spring.capture;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.Publishers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Writes the events of one annotation to its ring. */
abstract class RingWriter {

    final ManagedRing ring;

    /** The annotation, as errors describe it. */
    final String user;

    private RingWriter(ManagedRing ring, String user) {
        this.ring = ring;
        this.user = user;
    }

    static RingWriter to(ManagedRing ring, String user) {
        if (ring.ring() instanceof Ring<?> objects) {
            return new ToObjects(ring, user, objects);
        }
        if (ring.ring() instanceof RecordRing records) {
            return new ToRecords(ring, user, records);
        }
        throw ring.refuse(
                user,
                "would send requests whose replies nobody gets",
                "Inject the RequestRing and call request, or name another ring.");
    }

    /** Fails if no value of the declared type can go into the ring. */
    abstract void checkType(Class<?> declared);

    /** What to {@link #write} for an event. Fails if the event cannot go into the ring. */
    abstract Object prepare(Object event);

    /** The ring counts an event that finds no room. */
    abstract void write(Object item);

    final RingConfigurationException refuse(String problem, String fix) {
        return ring.refuse(user, problem, fix);
    }

    private static final class ToObjects extends RingWriter {
        private final Ring<Object> target;
        private final @Nullable Duration maxWait;

        /** The last class that passed {@link #prepare}. Racy, which at worst repeats the check. */
        private @Nullable Class<?> approved;

        @SuppressWarnings("unchecked")
        ToObjects(ManagedRing ring, String user, Ring<?> target) {
            super(ring, user);
            this.target = (Ring<Object>) target;
            Duration wait = ring.settings().captureMaxWait();
            this.maxWait = wait.isZero() ? null : wait;
        }

        @Override
        void checkType(Class<?> declared) {
            if (!ring.mayHold(declared)) {
                throw ring.mismatch(user, declared);
            }
        }

        @Override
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

        @Override
        void write(Object item) {
            try {
                boolean unused = maxWait == null ? target.offer(item) : target.offer(item, maxWait);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static final class ToRecords extends RingWriter {
        private final RecordRing target;

        ToRecords(ManagedRing ring, String user, RecordRing target) {
            super(ring, user);
            this.target = target;
        }

        @Override
        void checkType(Class<?> declared) {
            if (!declared.isAssignableFrom(byte[].class) && !declared.isAssignableFrom(String.class)) {
                throw refuse(
                        "gives a " + declared.getTypeName() + ", but a record ring takes a byte[] or a String",
                        "Give it a payload expression that makes one.");
            }
        }

        @Override
        Object prepare(Object event) {
            byte[] record = event instanceof String text
                    ? text.getBytes(StandardCharsets.UTF_8)
                    : event instanceof byte[] bytes ? bytes : null;
            if (record == null) {
                throw refuse(
                        "gave a " + event.getClass().getTypeName() + ", but a record ring takes a byte[] or a String",
                        "Give it a payload expression that makes one.");
            }
            return record;
        }

        /** The caller of a captured method never sees an exception, so a record that is too long counts as lost. */
        @Override
        void write(Object item) {
            byte[] record = (byte[]) item;
            if (record.length > target.maxLength() && target instanceof AbstractRing counted) {
                counted.countRejected();
                throw refuse(
                        "gave %s bytes, but max-length is %s".formatted(record.length, target.maxLength()),
                        "Raise records.max-length.");
            }
            target.write(record);
        }
    }
}
