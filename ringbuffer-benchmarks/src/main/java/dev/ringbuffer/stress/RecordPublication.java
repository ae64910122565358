package dev.ringbuffer.stress;

import dev.ringbuffer.records.RecordRing;
import java.util.Arrays;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A reader sees a record whole or not at all. */
@Outcome(id = "0", expect = Expect.ACCEPTABLE, desc = "The reader came first.")
@Outcome(id = "40", expect = Expect.ACCEPTABLE, desc = "The reader got all 40 bytes.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The record was torn.")
public abstract class RecordPublication {

    private static final byte[] ONES = new byte[40];

    static {
        Arrays.fill(ONES, (byte) 1);
    }

    private final RecordRing ring;

    RecordPublication(RecordRing.Builder builder) {
        ring = Variants.smallest(builder);
    }

    public void write() {
        ring.write(ONES);
    }

    public void read(I_Result r) {
        ring.drain(
                record -> {
                    int sum = 0;
                    while (record.hasRemaining()) {
                        sum += record.get();
                    }
                    r.r1 = sum == 0 ? -1 : sum;
                },
                1);
    }

    @JCStressTest
    @JCStressMeta(RecordPublication.class)
    @State
    public static class Kfifo extends RecordPublication {
        public Kfifo() {
            super(Variants.kfifo());
        }

        @Actor
        @Override
        public void write() {
            super.write();
        }

        @Actor
        @Override
        public void read(I_Result r) {
            super.read(r);
        }
    }

    @JCStressTest
    @JCStressMeta(RecordPublication.class)
    @State
    public static class Ftrace extends RecordPublication {
        public Ftrace() {
            super(Variants.ftrace());
        }

        @Actor
        @Override
        public void write() {
            super.write();
        }

        @Actor
        @Override
        public void read(I_Result r) {
            super.read(r);
        }
    }

    @JCStressTest
    @JCStressMeta(RecordPublication.class)
    @State
    public static class Logring extends RecordPublication {
        public Logring() {
            super(Variants.logring());
        }

        @Actor
        @Override
        public void write() {
            super.write();
        }

        @Actor
        @Override
        public void read(I_Result r) {
            super.read(r);
        }
    }
}
