package dev.ringbuffer.internal.feed;

/** What a writer's thread had with it, such as its trace, to be entered by the thread that handles its event. */
@FunctionalInterface
public interface Context {

    Context NONE = () -> () -> {};

    /** Closing the result restores the thread's own context. */
    AutoCloseable enter();
}
