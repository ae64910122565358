package dev.ringbuffer.spring.context;

import dev.ringbuffer.internal.Envelope;
import java.util.Objects;

/** An event with the context of the thread that wrote it. */
final class Carried<E> extends Envelope {

    final E event;
    private final ThreadContext context = ThreadContext.capture();

    Carried(E event) {
        this.event = Objects.requireNonNull(event, "event");
    }

    @Override
    public Object event() {
        return event;
    }

    @Override
    public AutoCloseable enter() {
        return context.enter();
    }
}
