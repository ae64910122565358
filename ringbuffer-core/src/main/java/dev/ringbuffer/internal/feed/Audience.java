package dev.ringbuffer.internal.feed;

/** The listeners of a feed, as the other feeds of its ring need to know them. Safe from any thread. */
public interface Audience {

    /** Of a feed that is only polled. */
    Audience NONE = new Audience() {};

    /** Without listeners, whoever polls may want any event. */
    default boolean wants(Object event) {
        return true;
    }

    /** Whether loops are taking events, and a shutdown has left them time. */
    default boolean goesOn() {
        return false;
    }

    default boolean isPaused() {
        return false;
    }
}
