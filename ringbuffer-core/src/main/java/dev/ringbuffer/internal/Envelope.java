package dev.ringbuffer.internal;

import org.jspecify.annotations.Nullable;

/** An item in a ring that is more than its event: it carries the writer's context, or waits for a reply. */
public abstract class Envelope {

    /** The event in an item that was taken from a {@link Source}. */
    public static Object open(Object item) {
        return item instanceof Envelope envelope ? envelope.event() : item;
    }

    public abstract Object event();

    /** Sets this thread up for a listener of this one event, until the result is closed. */
    public AutoCloseable enter() {
        return () -> {};
    }

    /** A listener of this one event returned {@code result}. */
    public void reply(@Nullable Object result) {}

    /** A listener of a batch with this event returned {@code result}. */
    public void replyFromBatch(@Nullable Object result) {}

    /** No listener will handle the event. */
    public void fail(Throwable error) {}
}
