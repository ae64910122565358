package dev.ringbuffer.spring.internal.registry;

import java.util.function.Supplier;

/** What a {@link Feature} has hung on one ring. The last four methods are called at most once, in this order. */
public interface Attachment {

    /** For a feature that has nothing to do when a ring ends. */
    Attachment NONE = new Attachment() {};

    /** As {@link ManagedRing#reject}, on the writer's thread. */
    default void rejected(String user, Supplier<String> why, Throwable error) {}

    /** The ring is closing, and still has what its listeners left. */
    default void beforeDiscarding() {}

    /** The ring is closed, and what its listeners left has been counted. */
    default void closed() {}

    /** The application's beans have been destroyed. Those that outlived the ring may have had writes rejected. */
    default void contextEnded() {}

    /** The ring has left the registry, and nothing of it may stay behind. A ring that ends with its context stays. */
    default void detach() {}
}
