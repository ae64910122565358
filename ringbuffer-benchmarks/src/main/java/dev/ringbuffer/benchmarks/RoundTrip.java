package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread offers a batch and drains it, going round some rings: the cost of an event, with no contention. */
@State(Scope.Thread)
public class RoundTrip {

    /** The number of rings, and the capacity of each as a power of two. */
    @Param({"1 of 2^10", "1 of 2^16", "1 of 2^20", "100 of 2^10"})
    public String contender;

    private List<Ring<Object>> rings;
    private int next;

    @Setup
    public void setUp() {
        String[] numbers = contender.split(" of 2\\^", 2);
        rings = Stream.generate(() -> Ring.builder("b")
                        .capacity(1 << Integer.parseInt(numbers[1]))
                        .build())
                .limit(Integer.parseInt(numbers[0]))
                .toList();
        Events.tenure();
    }

    @Benchmark
    @OperationsPerInvocation(Events.BATCH)
    public void run(HandOff.Sink sink) {
        next = next + 1 == rings.size() ? 0 : next + 1;
        Ring<Object> ring = rings.get(next);
        for (int i = 0; i < Events.BATCH; i++) {
            ring.offer(Events.EVENT);
        }
        ring.drain(sink, Events.BATCH);
    }
}
