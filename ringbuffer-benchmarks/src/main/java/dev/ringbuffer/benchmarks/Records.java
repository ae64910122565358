package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.records.RecordRing;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Writers copy 64-byte records in, and a reader looks at the first eight bytes of each, in place. */
@State(Scope.Group)
public class Records {

    static final int MEMORY = 4 << 20;
    static final byte[] RECORD = new byte[64];

    /** Reads for both libraries. */
    @State(Scope.Thread)
    public static class Sink implements Consumer<ByteBuffer>, MessageHandler {
        private Blackhole blackhole;

        @Setup
        public void setUp(Blackhole blackhole) {
            this.blackhole = blackhole;
        }

        @Override
        public void accept(ByteBuffer record) {
            blackhole.consume(record.getLong());
        }

        @Override
        public void onMessage(int type, org.agrona.MutableDirectBuffer buffer, int index, int length) {
            blackhole.consume(buffer.getLong(index));
        }
    }

    @Param({"ring-kfifo", "ring-ftrace", "ring-logring", "agrona"})
    public String contender;

    private BooleanSupplier writer;
    private java.util.function.ToIntFunction<Sink> reader;

    @Setup
    public void setUp() {
        switch (contender) {
            case "ring-kfifo" -> use(RecordRing.builder("b"));
            case "ring-ftrace" -> use(RecordRing.builder("b").lanes(2));
            case "ring-logring" -> use(RecordRing.builder("b").mode(Mode.MPMC));
            case "agrona" -> useAgrona();
            default -> throw new IllegalArgumentException(contender);
        }
        Events.tenure();
    }

    private void use(RecordRing.Builder builder) {
        RecordRing ring = builder.memory(MEMORY).maxLength(RECORD.length).build();
        writer = () -> ring.write(RECORD);
        reader = sink -> ring.drain(sink, Events.BATCH);
    }

    private void useAgrona() {
        ManyToOneRingBuffer ring = new ManyToOneRingBuffer(
                new UnsafeBuffer(ByteBuffer.allocateDirect(MEMORY + RingBufferDescriptor.TRAILER_LENGTH)));
        UnsafeBuffer record = new UnsafeBuffer(RECORD);
        writer = () -> ring.write(1, record, 0, RECORD.length);
        reader = sink -> ring.read(sink, Events.BATCH);
    }

    @Benchmark
    @Group("run")
    public void read(Sink sink, Events.Counter counter) {
        counter.count(reader.applyAsInt(sink));
    }

    @Benchmark
    @Group("run")
    public void write() {
        if (!writer.getAsBoolean()) {
            Events.idle();
        }
    }
}
