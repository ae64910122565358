package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.records.RecordRing;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Writes 64-byte records into a full ftrace ring that nobody reads. */
@State(Scope.Benchmark)
public class FullTrace {

    @Param({"1-lane", "8-lanes"})
    public String contender;

    private RecordRing ring;

    @Setup
    public void setUp() {
        ring = RecordRing.builder("b")
                .mode(Mode.OVERWRITE)
                .memory(Records.MEMORY)
                .lanes(contender.equals("1-lane") ? 1 : 8)
                .build();
        Events.tenure();
    }

    @Benchmark
    public void run(Events.Counter counter) {
        counter.count(ring.write(Records.RECORD) ? 1 : 0);
    }
}
