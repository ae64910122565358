package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jctools.queues.MpmcArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Writes into a full ring that nobody reads, so that each one goes in and pushes the oldest out. */
@State(Scope.Benchmark)
public class FullOverwrite {

    @Param({"ring-single", "ring-overwrite", "ring-hatring", "synchronized-deque", "jctools-poll-offer"})
    public String contender;

    private Consumer<Object> writer;

    @Setup
    public void setUp() {
        Ring.Builder<Object> ring = Ring.builder("b").capacity(Events.CAPACITY).whenFull(WhenFull.OVERWRITE);
        writer = switch (contender) {
            case "ring-single" -> ring.mode(Mode.OVERWRITE).singleProducer(true).build()::offer;
            case "ring-overwrite" -> ring.mode(Mode.OVERWRITE).build()::offer;
            case "ring-hatring" -> ring.mode(Mode.MPMC).build()::offer;
            case "synchronized-deque" -> synchronizedDeque();
            case "jctools-poll-offer" -> pollThenOffer();
            default -> throw new IllegalArgumentException(contender);
        };
        for (int i = 0; i < Events.CAPACITY; i++) {
            writer.accept(Events.EVENT);
        }
        Events.tenure();
    }

    private static Consumer<Object> synchronizedDeque() {
        Deque<Object> deque = new ArrayDeque<>(Events.CAPACITY);
        return event -> {
            synchronized (deque) {
                if (deque.size() == Events.CAPACITY) {
                    deque.poll();
                }
                deque.add(event);
            }
        };
    }

    private static Consumer<Object> pollThenOffer() {
        MpmcArrayQueue<Object> queue = new MpmcArrayQueue<>(Events.CAPACITY);
        return event -> {
            while (!queue.relaxedOffer(event)) {
                queue.relaxedPoll();
            }
        };
    }

    @Benchmark
    public void run() {
        writer.accept(Events.EVENT);
    }
}
