package dev.ringbuffer.stress;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.records.RecordRing;
import java.util.concurrent.ThreadLocalRandom;

/** The smallest rings, so that two or three calls reach the full, the empty and the wrapping case. */
final class Variants {

    private Variants() {}

    static <E> Ring.Builder<E> producerConsumer() {
        return Ring.<E>builder("r").capacity(1);
    }

    static <E> Ring.Builder<E> singleProducer() {
        return Variants.<E>producerConsumer().singleProducer(true);
    }

    static <E> Ring.Builder<E> mpmc() {
        return Variants.<E>producerConsumer().mode(Mode.MPMC);
    }

    static <E> Ring.Builder<E> overwrite() {
        return Variants.<E>producerConsumer().mode(Mode.OVERWRITE);
    }

    static <E> Ring.Builder<E> hatring() {
        return Variants.<E>mpmc().whenFull(WhenFull.OVERWRITE);
    }

    /** Rejecting or overwriting, at random, so that one test covers both stores. */
    static <E> Journal<E> journal(int capacity) {
        Mode mode = ThreadLocalRandom.current().nextBoolean() ? Mode.PRODUCER_CONSUMER : Mode.OVERWRITE;
        return Journal.<E>builder("r").mode(mode).capacity(capacity).build();
    }

    static RecordRing.Builder kfifo() {
        return RecordRing.builder("r").maxLength(40);
    }

    static RecordRing.Builder ftrace() {
        return kfifo().mode(Mode.OVERWRITE);
    }

    static RecordRing.Builder logring() {
        return kfifo().mode(Mode.MPMC).whenFull(WhenFull.OVERWRITE);
    }

    static RecordRing smallest(RecordRing.Builder builder) {
        return builder.memory(builder.minimumMemory()).build();
    }
}
