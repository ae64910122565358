package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.sync.Backoff;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.MpscUnboundedXaddArrayQueue;
import org.jctools.queues.SpscArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Writers offer as fast as they can to a ring that rejects when full, and readers drain it. */
@State(Scope.Group)
public class HandOff {

    /** A contender. A fork meets only one, so these calls are inlined. */
    interface Reader {
        int read(Sink sink);
    }

    /** Hands each event to JMH, so that reading it cannot be optimised away. */
    @State(Scope.Thread)
    public static class Sink implements Consumer<Object>, MessagePassingQueue.Consumer<Object> {
        final List<Object> buffer = new ArrayList<>(Events.BATCH);
        private Blackhole blackhole;

        @Setup
        public void setUp(Blackhole blackhole) {
            this.blackhole = blackhole;
        }

        @Override
        public void accept(Object event) {
            blackhole.consume(event);
        }
    }

    /** One writer's count of its offers. */
    @State(Scope.Thread)
    public static class Offers {
        int count;
    }

    private static final int CHUNK = 4096;

    @Param({
        "ring-spsc",
        "ring-mpsc",
        "ring-mpmc",
        "jctools-spsc-drain",
        "jctools-spsc-poll",
        "jctools-mpsc-drain",
        "jctools-mpsc-poll",
        "jctools-backoff-drain",
        "jctools-backoff-poll",
        "jctools-xadd-drain",
        "jctools-xadd-poll",
        "jctools-mpmc-xadd-drain",
        "jctools-mpmc-drain",
        "jctools-mpmc-poll",
        "array-blocking-queue"
    })
    public String contender;

    @Param("65536")
    public int capacity;

    private Predicate<Object> writer;
    private Reader reader;
    private MessagePassingQueue<Object> unbounded;

    @Setup
    public void setUp() {
        switch (contender) {
            case "ring-spsc" -> use(Ring.builder("b").singleProducer(true));
            case "ring-mpsc" -> use(Ring.builder("b"));
            case "ring-mpmc" -> use(Ring.builder("b").mode(Mode.MPMC));
            case "jctools-spsc-drain", "jctools-spsc-poll" -> use(new SpscArrayQueue<>(capacity));
            case "jctools-mpsc-drain", "jctools-mpsc-poll" -> use(new MpscArrayQueue<>(capacity));
            case "jctools-mpmc-drain", "jctools-mpmc-poll" -> use(new MpmcArrayQueue<>(capacity));
            case "jctools-backoff-drain", "jctools-backoff-poll" -> useBackingOff(new MpscArrayQueue<>(capacity));
            case "jctools-xadd-drain", "jctools-xadd-poll" ->
                useUnbounded(new MpscUnboundedXaddArrayQueue<>(CHUNK, pooledChunks()));
            case "jctools-mpmc-xadd-drain" -> useUnbounded(new MpmcUnboundedXaddArrayQueue<>(CHUNK, pooledChunks()));
            case "array-blocking-queue" -> use(new ArrayBlockingQueue<>(capacity));
            default -> throw new IllegalArgumentException(contender);
        }
        Events.tenure();
    }

    private void use(Ring.Builder<Object> builder) {
        Ring<Object> ring = builder.capacity(capacity).build();
        writer = ring::offer;
        reader = sink -> ring.drain(sink, Events.BATCH);
    }

    private void use(MessagePassingQueue<Object> queue) {
        writer = queue::relaxedOffer;
        reader = contender.endsWith("drain")
                ? sink -> queue.drain(sink, Events.BATCH)
                : sink -> {
                    int count = 0;
                    for (Object event; count < Events.BATCH && (event = queue.relaxedPoll()) != null; count++) {
                        sink.accept(event);
                    }
                    return count;
                };
    }

    /** A writer that loses a race stands aside just as ours do. */
    private void useBackingOff(MpscArrayQueue<Object> queue) {
        use(queue);
        writer = event -> {
            int outcome;
            for (int collisions = 0; (outcome = queue.failFastOffer(event)) < 0; collisions++) {
                Backoff.afterCollision(collisions);
            }
            return outcome == 0;
        };
    }

    /** The XADD queues have no bound, so their writers look at the size now and then, and would else fill the heap. */
    private void useUnbounded(MessagePassingQueue<Object> queue) {
        use(queue);
        unbounded = queue;
    }

    /** Enough that a queue at its bound allocates nothing. */
    private int pooledChunks() {
        return 2 * capacity / CHUNK;
    }

    private void use(BlockingQueue<Object> queue) {
        writer = queue::offer;
        reader = sink -> {
            int count = queue.drainTo(sink.buffer, Events.BATCH);
            sink.buffer.forEach(sink);
            sink.buffer.clear();
            return count;
        };
    }

    @Benchmark
    @Group("run")
    public void read(Sink sink, Events.Counter counter) {
        counter.count(reader.read(sink));
    }

    @Benchmark
    @Group("run")
    public void write(Offers offers) {
        if (unbounded != null && offers.count++ % CHUNK == 0 && unbounded.size() >= capacity) {
            offers.count = 0;
            Events.idle();
        } else if (!writer.test(Events.EVENT)) {
            Events.idle();
        }
    }
}
