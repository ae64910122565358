package dev.ringbuffer.internal;

/** An event that an operator has taken from its ring, to be handled elsewhere. One of the two calls ends it. */
public interface Loan {

    Object event();

    /** It is safe elsewhere. */
    default void finish() {}

    /** Makes it the ring's oldest event again. Returns false if the ring no longer has it. */
    default boolean giveBack() {
        return false;
    }
}
