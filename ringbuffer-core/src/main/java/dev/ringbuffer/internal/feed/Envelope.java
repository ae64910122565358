package dev.ringbuffer.internal.feed;

import org.jspecify.annotations.Nullable;

/** An item in a ring that is more than its event: it carries the writer's context, and may wait for a reply. */
public class Envelope {

    private final Object event;
    private final Context context;

    public Envelope(Object event, Context context) {
        this.event = event;
        this.context = context;
    }

    /** The event in an item that was taken from a {@link Feed}. */
    public static Object open(Object item) {
        return item instanceof Envelope envelope ? envelope.event : item;
    }

    /** As {@link #hasExpired()}, for an item that may be a plain event. */
    public static boolean hasExpired(Object item) {
        return item instanceof Envelope envelope && envelope.hasExpired();
    }

    public final Object event() {
        return event;
    }

    /** For a listener of this one event. */
    public final Context context() {
        return context;
    }

    /** Whether its writer no longer wants it handled, so that another try would be in vain. */
    public boolean hasExpired() {
        return false;
    }

    /** A listener of this one event returned {@code result}. */
    public void reply(@Nullable Object result) {}

    /** A listener of a batch with this event returned {@code result}. */
    public void replyFromBatch(@Nullable Object result) {}

    /** No listener will handle the event. */
    public void fail(Throwable error) {}
}
