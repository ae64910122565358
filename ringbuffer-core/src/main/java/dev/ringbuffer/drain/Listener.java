package dev.ringbuffer.drain;

import dev.ringbuffer.internal.loop.Receiver;
import java.util.List;
import java.util.function.Predicate;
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
        this(name, type, null, batched, handler);
    }

    /** Of those, it gets only the ones that pass {@code filter}, which may be asked several times and must not throw. */
    public Listener(String name, Class<?> type, @Nullable Predicate<Object> filter, boolean batched, Handler handler) {
        this.receiver = new Receiver(name, type, filter, batched) {
            @Override
            protected @Nullable Object receive(Object argument) throws Throwable {
                return handler.handle(argument);
            }

            @Override
            protected Object batchOf(List<Object> events, long lostBefore) {
                return new Batch<>(events, lostBefore);
            }
        };
    }

    public String name() {
        return receiver.name;
    }
}
