package dev.ringbuffer.spring.listener;

import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.support.ManagedRing;
import java.nio.ByteBuffer;

/** Fits a listener to the kind of its ring. */
final class Listeners {

    private Listeners() {}

    /** The loop hands over records as arrays, which a listener for {@code ByteBuffer} gets wrapped. */
    static Listener of(ManagedRing ring, String name, Class<?> type, boolean batched, Listener.Handler handler) {
        if (!(ring.ring() instanceof RecordRing) || type != ByteBuffer.class) {
            return new Listener(name, type, batched, handler);
        }
        return new Listener(
                name,
                byte[].class,
                batched,
                argument -> handler.handle(batched ? wrapAll((Batch<?>) argument) : wrap(argument)));
    }

    static boolean canTake(ManagedRing ring, Class<?> type) {
        return ring.mayHold(type) || (ring.ring() instanceof RecordRing && type == ByteBuffer.class);
    }

    private static Batch<ByteBuffer> wrapAll(Batch<?> records) {
        return new Batch<>(records.stream().map(Listeners::wrap).toList(), records.lostBefore());
    }

    private static ByteBuffer wrap(Object record) {
        return ByteBuffer.wrap((byte[]) record).asReadOnlyBuffer();
    }
}
