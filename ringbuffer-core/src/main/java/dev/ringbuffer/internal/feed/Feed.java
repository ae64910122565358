package dev.ringbuffer.internal.feed;

import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One reader's view of a ring of any kind: what it takes, how far behind it is, and how it waits.
 * Competing loops share one feed, so every method is safe from any thread.
 */
public interface Feed {

    /** The ring's name. */
    String name();

    /**
     * Adds up to {@code limit} items to {@code hand}, oldest first, and returns how many. It stops when the hand {@link
     * Hand#isFull is full}, and waits for no new event and only briefly for another thread. If it throws, as for lack
     * of memory, each event is still in the ring, or in the hand, or counted as lost. A ring that keeps
     * its events until they are finished gives the hand a {@link Hold}.
     */
    int take(Hand hand, int limit);

    /** How many events fit into the ring, if it holds objects. */
    default int capacity() {
        return Integer.MAX_VALUE;
    }

    /** Whether {@link #take} gives a {@link Ticket} for each event. Positions then count tickets. */
    default boolean givesTickets() {
        return false;
    }

    /** Gives the tickets of all waiting events anew, for a reader that may not have those given so far. */
    default void reissueTickets() {}

    /** Has clearing the ring end with {@code dropSetAside}, which returns the items that it dropped. */
    default void clearAlso(Supplier<List<Object>> dropSetAside) {}

    /** How many events are behind this reader: taken, missed or discarded. */
    long position();

    /** How many events the ring has accepted. The reader is behind by this less its {@link #position()}. */
    long end();

    /** How many events were overwritten before this reader could take them. */
    default long missed() {
        return 0;
    }

    /** How often a writer has found the ring full or closed, whether it then lost an event or waited. */
    long overflows();

    /** A condition that comes true when everything accepted until now is behind this reader. */
    default BooleanSupplier mark() {
        long end = end();
        return () -> position() >= end;
    }

    /** Whether there is nothing to take. Reads what writers publish before they signal {@link #arrivals()}. */
    boolean isEmpty();

    /** Readers that wait for something to take. */
    Waiters arrivals();

    /** Whether an event can expire while it waits. {@link #take} passes over those, so each should be taken late. */
    default boolean eventsExpire() {
        return false;
    }

    /**
     * Has a writer that would wait for room without a time limit ask {@code whyNoRoomWillCome} first, on its own thread.
     * An answer other than null fails the write.
     */
    default void failEndlessWaits(Supplier<@Nullable String> whyNoRoomWillCome) {}

    /** Tells the ring's other feeds, if it has any, who reads this one. */
    default void readBy(Audience audience) {}

    /** Whether events that are not finished take up so much of the ring that no batch should wait to fill up. */
    default boolean isShortOfRoom() {
        return false;
    }

    /** Whether the ring has other feeds, whose loops every write wakes too. */
    default boolean hasSiblings() {
        return false;
    }

    /** Whether unfinished events outlast the process, so that a shutdown gives up on none of them. */
    default boolean isDurable() {
        return false;
    }

    /**
     * For a durable feed whose loops have ended: voids every {@link Hold}, goes back to the oldest unfinished event that
     * is still kept, and returns that position.
     *
     * @param inFlightFrom tells how many events from a position on the loops had not finished
     */
    default long rewind(LongUnaryOperator inFlightFrom) {
        throw new UnsupportedOperationException();
    }

    /** Whether another feed of the ring is read by somebody who wants this event. */
    default boolean isWantedElsewhere(Object event) {
        return false;
    }

    /** Whether a feed that must finish each event before this one gets it is paused. */
    default boolean followsAPausedFeed() {
        return false;
    }

    /** Has a thread that is about to wait for a reply from this ring ask {@code guard} first. */
    default void guardReplies(ReplyGuard guard) {}
}
