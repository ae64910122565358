package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.internal.Salvage;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.RingConfigurationException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link RecordRing}. Its events are byte arrays, which go in as text too, and come out as buffers too. */
public record RecordKind() implements RingKind {

    static final List<String> OWN_KEYS = List.of("records.memory", "records.max-length", "records.lanes");

    @Override
    public Class<?> api() {
        return RecordRing.class;
    }

    @Override
    public List<Misfit> misfits() {
        return Stream.of(
                        "capacity", "type", "propagate-context", "capture.max-wait", "conflate-by", "consumer.order-by")
                .map(key -> new Misfit(
                        key,
                        "contradicts records.memory, which makes a ring of byte records",
                        "Remove one of the two."))
                .toList();
    }

    @Override
    public Class<?> eventType(Class<?> declared) {
        return byte[].class;
    }

    @Override
    public boolean capacityIsBytes() {
        return true;
    }

    @Override
    public RingWriter writer(ManagedRing ring, String user, Duration maxWait) {
        return new Writer(ring, user, (RecordRing) ring.ring());
    }

    @Override
    public boolean canTake(ManagedRing ring, Class<?> type) {
        return type == ByteBuffer.class || ring.mayHold(type);
    }

    @Override
    public RingConfigurationException mismatch(ManagedRing ring, String user, Class<?> other) {
        return ring.refuse(
                user, "is for " + other.getTypeName() + ", but the ring holds records", "Use byte[] or ByteBuffer.");
    }

    @Override
    public Listener listener(
            String name, Class<?> type, @Nullable Predicate<Object> filter, boolean batched, Listener.Handler handler) {
        if (type != ByteBuffer.class) {
            return new Listener(name, type, filter, batched, handler);
        }
        return new Listener(
                name,
                byte[].class,
                batched,
                argument -> handler.handle(batched ? wrapAll((Batch<?>) argument) : wrap(argument)));
    }

    private static Batch<ByteBuffer> wrapAll(Batch<?> records) {
        return new Batch<>(records.stream().map(RecordKind::wrap).toList(), records.lostBefore());
    }

    private static ByteBuffer wrap(Object record) {
        return ByteBuffer.wrap((byte[]) record).asReadOnlyBuffer();
    }

    @Override
    public List<byte[]> newest(NamedRing ring, int limit, long maxBytes) {
        AtomicLong room = new AtomicLong(maxBytes);
        List<byte[]> records = new ArrayList<>();
        if (limit > 0) {
            ((RecordRing) ring).scan(RecordRing.Direction.NEWEST_FIRST, record -> {
                boolean roomLeft = room.addAndGet(-record.remaining()) > 0;
                records.add(copyOf(record));
                return roomLeft && records.size() < limit;
            });
        }
        Collections.reverse(records);
        return records;
    }

    @Override
    public void showAll(NamedRing ring, boolean closing, Consumer<Object> viewer) {
        Predicate<ByteBuffer> reader = record -> {
            viewer.accept(copyOf(record));
            return true;
        };
        if (!(ring instanceof Salvage hidden)) {
            ((RecordRing) ring).scan(RecordRing.Direction.OLDEST_FIRST, reader);
        } else if (closing) {
            hidden.salvage(reader);
        } else {
            hidden.scanPastOpenWrites(reader);
        }
    }

    private static byte[] copyOf(ByteBuffer record) {
        byte[] copy = new byte[record.remaining()];
        record.get(copy);
        return copy;
    }

    private record Writer(ManagedRing ring, String user, RecordRing target) implements RingWriter {

        @Override
        public void checkDeclared(Class<?> declared) {
            if (!declared.isAssignableFrom(byte[].class) && !declared.isAssignableFrom(String.class)) {
                throw noRecord("gives", declared);
            }
        }

        @Override
        public void checkActual(Class<?> actual) {
            if (actual != byte[].class && actual != String.class) {
                throw noRecord("gave", actual);
            }
        }

        private RingConfigurationException noRecord(String verb, Class<?> type) {
            return ring.refuse(
                    user,
                    "%s a %s, but a record ring takes a byte[] or a String".formatted(verb, type.getTypeName()),
                    "Give it a payload expression that makes one.");
        }

        @Override
        public void write(Object event) {
            byte[] record = event instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) event;
            if (record.length > target.maxLength() && !ring.isMock()) {
                throw ring.refuse(
                        user,
                        "gave %s bytes, but max-length is %s".formatted(record.length, target.maxLength()),
                        "Raise records.max-length.");
            }
            target.write(record);
        }
    }
}
