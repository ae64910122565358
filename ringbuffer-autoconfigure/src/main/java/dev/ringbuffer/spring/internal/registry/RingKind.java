package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.spring.RingConfigurationException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that differs between the kinds of ring. Features ask the kind, and never test a ring's class. */
public sealed interface RingKind permits ObjectKind, JournalKind, RecordKind, RequestKind, OtherKind {

    /**
     * A key that does not apply to a kind. As a default it is skipped; as a ring's own key it is a mistake.
     *
     * @param key the key below the ring
     * @param problem continues the sentence that starts with the key and its value
     * @param fix what to do about it
     */
    record Misfit(String key, String problem, String fix) {}

    static RingKind of(NamedRing ring) {
        return Stream.<RingKind>of(new JournalKind(), new ObjectKind(), new RecordKind(), new RequestKind())
                .filter(kind -> kind.api().isInstance(ring))
                .findFirst()
                .orElseGet(OtherKind::new);
    }

    /** The interface by which applications know such a ring. */
    Class<?> api();

    List<Misfit> misfits();

    default boolean applies(String key) {
        return misfits().stream().noneMatch(misfit -> misfit.key.equals(key));
    }

    /** The class of the events of a ring that was declared with {@code declared}. */
    default Class<?> eventType(Class<?> declared) {
        return declared;
    }

    default boolean capacityIsBytes() {
        return false;
    }

    /** The way in for the annotation that {@code user} describes. A write may wait {@code maxWait} for room. */
    RingWriter writer(ManagedRing ring, String user, Duration maxWait);

    /** Whether a listener for {@code type} can ever get one of the ring's events. */
    default boolean canTake(ManagedRing ring, Class<?> type) {
        return ring.mayHold(type);
    }

    /** The error for a {@code user} whose {@code other} type does not go with the ring's. */
    default RingConfigurationException mismatch(ManagedRing ring, String user, Class<?> other) {
        return ManagedRing.mismatch(ring.name(), ring.type(), user, other);
    }

    /** Fits a listener for {@code type} to what the loop hands over. */
    default Listener listener(
            String name, Class<?> type, @Nullable Predicate<Object> filter, boolean batched, Listener.Handler handler) {
        return new Listener(name, type, filter, batched, handler);
    }

    /** Fails if a batch listener must not return {@code result}. */
    default void checkBatchResult(ManagedRing ring, String user, Class<?> result) {}

    /** Fails if a listener must not return a stream of results, such as a {@code Flux}. */
    default void checkManyResults(ManagedRing ring, String user) {}

    /** Fails if the ring has no place for this further listener. */
    default void checkRoomFor(ManagedRing ring, Listener listener) {}

    /**
     * The newest {@code limit} events, oldest first. If it must copy them, it stops at {@code maxBytes}. Consumes
     * nothing.
     */
    default List<?> newest(NamedRing ring, int limit, long maxBytes) {
        return ring instanceof Snapshots waiting ? waiting.newest(limit) : List.of();
    }

    /** Shows every event, oldest first. A list of objects costs only references, so by default it makes one. */
    default void showAll(NamedRing ring, boolean closing, Consumer<Object> viewer) {
        newest(ring, Integer.MAX_VALUE, Long.MAX_VALUE).forEach(viewer);
    }

    /** Why a dead letter from such a ring must not be replayed, as what follows "it is from". Null if it may be. */
    default @Nullable String whyNoReplay() {
        return null;
    }

    /** The ring's listeners have stopped for good, so nobody may go on waiting for them. */
    default void releaseWriters(ManagedRing ring) {
        ring.drainers().forEach(Drainer::releaseWriters);
    }

    /** Refuses further writes, if that leaves the ring's contents in place. */
    default void closeKeepingContents(NamedRing ring) {
        ring.close();
    }
}
