package dev.ringbuffer;

import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.journal.Journal;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Every combination of algorithm and write path that the builder can make, two that carry context, and the journals. */
public enum Variant {
    PRODUCER_CONSUMER(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, false),
    PRODUCER_CONSUMER_SINGLE(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, true),
    MPMC(Mode.MPMC, WhenFull.REJECT, false),
    MPMC_SINGLE(Mode.MPMC, WhenFull.REJECT, true),
    OVERWRITE(Mode.OVERWRITE, WhenFull.OVERWRITE, false),
    OVERWRITE_SINGLE(Mode.OVERWRITE, WhenFull.OVERWRITE, true),
    HATRING(Mode.MPMC, WhenFull.OVERWRITE, false),
    HATRING_SINGLE(Mode.MPMC, WhenFull.OVERWRITE, true),
    PRODUCER_CONSUMER_WITH_CONTEXT(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, false),
    HATRING_WITH_CONTEXT(Mode.MPMC, WhenFull.OVERWRITE, false),
    JOURNAL(Mode.PRODUCER_CONSUMER, WhenFull.REJECT, false),
    JOURNAL_OVERWRITE(Mode.OVERWRITE, WhenFull.OVERWRITE, false);

    final Mode mode;
    final WhenFull whenFull;
    final boolean singleProducer;

    Variant(Mode mode, WhenFull whenFull, boolean singleProducer) {
        this.mode = mode;
        this.whenFull = whenFull;
        this.singleProducer = singleProducer;
    }

    boolean overwrites() {
        return whenFull == WhenFull.OVERWRITE;
    }

    /** A journal has no {@code onEvict}. */
    boolean isJournal() {
        return name().startsWith("JOURNAL");
    }

    private boolean carriesContext() {
        return name().endsWith("_WITH_CONTEXT");
    }

    public <E> Ring<E> ring(int capacity) {
        return ring(capacity, event -> {});
    }

    <E> Ring<E> ring(int capacity, Consumer<E> onEvict) {
        if (isJournal()) {
            return Journal.<E>builder("test").mode(mode).capacity(capacity).build();
        }
        Ring<E> ring = Ring.<E>builder("test")
                .mode(mode)
                .whenFull(whenFull)
                .singleProducer(singleProducer)
                .capacity(capacity)
                .onEvict(onEvict)
                .build();
        if (carriesContext()) {
            ((AbstractRing) ring).carry(() -> Context.NONE);
        }
        return ring;
    }

    public static Stream<Variant> withoutContext() {
        return Stream.of(values()).filter(variant -> !variant.carriesContext());
    }

    static Stream<Variant> rejecting() {
        return Stream.of(values()).filter(variant -> !variant.overwrites());
    }

    static Stream<Variant> overwriting() {
        return Stream.of(values()).filter(Variant::overwrites);
    }

    static Stream<Arguments> withCapacities() {
        return Stream.of(values())
                .flatMap(variant -> IntStream.of(1, 3, 8, 1000).mapToObj(capacity -> Arguments.of(variant, capacity)));
    }
}
