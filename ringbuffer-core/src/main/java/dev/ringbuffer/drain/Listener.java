package dev.ringbuffer.drain;

import dev.ringbuffer.internal.loop.Receiver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A receiver of the events of one ring. */
public final class Listener {

    /** The call itself. */
    @FunctionalInterface
    public interface Handler {
        /** Takes one event, or a {@link Batch}, and returns the reply if the ring carries requests. */
        @Nullable
        Object handle(Object argument) throws Throwable;
    }

    final Receiver receiver;

    /** The listener gets the events that are instances of {@code type}: singly, or {@code batched}. */
    public Listener(String name, Class<?> type, boolean batched, Handler handler) {
        this.receiver = new Receiver(name, type, batched) {
            @Override
            protected @Nullable Object receive(Object event) throws Throwable {
                return handler.handle(event);
            }

            @Override
            protected @Nullable Object receiveBatch(List<Object> events, long lostBefore) throws Throwable {
                return handler.handle(new Batch<>(events, lostBefore));
            }
        };
    }

    public String name() {
        return receiver.name;
    }
}
