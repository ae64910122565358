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
    @Param({"1 of 2^10", "1 of 2^16", "1 of 2^20", "100 of 2^10", "jctools 2^20"})
    public String contender;

    private List<Ring<Object>> rings;
    private org.jctools.queues.MpscArrayQueue<Object> peer;
    private int next;

    @Setup
    public void setUp() {
        String[] parts = contender.split("( of)? 2\\^", 2);
        int capacity = 1 << Integer.parseInt(parts[1]);
        if (parts[0].equals("jctools")) {
            peer = new org.jctools.queues.MpscArrayQueue<>(capacity);
        } else {
            rings = Stream.generate(() -> Ring.builder("b").capacity(capacity).build())
                    .limit(Integer.parseInt(parts[0]))
                    .toList();
        }
        Events.tenure();
    }

    @Benchmark
    @OperationsPerInvocation(Events.BATCH)
    public void run(HandOff.Sink sink) {
        if (peer != null) {
            for (int i = 0; i < Events.BATCH; i++) {
                peer.relaxedOffer(Events.EVENT);
            }
            peer.drain(sink, Events.BATCH);
            return;
        }
        next = next + 1 == rings.size() ? 0 : next + 1;
        Ring<Object> ring = rings.get(next);
        for (int i = 0; i < Events.BATCH; i++) {
            ring.offer(Events.EVENT);
        }
        ring.drain(sink, Events.BATCH);
    }
}
