package dev.ringbuffer.stress;

import dev.ringbuffer.records.RecordRing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Writes to a full ring race with a read of the oldest record: in the ftrace ring, the push of the head page with the swap; in the kfifo ring, the wrap with the freeing of its room. The result: torn or doubled, and unaccounted for. */
@Outcome(id = "0, 0", expect = Expect.ACCEPTABLE, desc = "Every record was read once, whole, or counted.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A record was torn, doubled or lost uncounted.")
public abstract class RecordEviction {

    private final RecordRing ring;
    private int written;
    private int last;
    private int read;
    private int bad;

    RecordEviction(RecordRing.Builder builder) {
        ring = Variants.smallest(builder);
        while (ring.stats().lost() == 0) {
            writeOne();
        }
    }

    private void writeOne() {
        byte[] record = new byte[written % 2 == 0 ? 40 : 33];
        Arrays.fill(record, (byte) ++written);
        ring.write(record);
    }

    private void check(ByteBuffer record) {
        int number = record.get(record.position());
        bad += number > last && record.get(record.limit() - 1) == number ? 0 : 1;
        last = number;
        read++;
    }

    public void write() {
        for (int i = 0; i < 6; i++) {
            writeOne();
        }
    }

    public void read() {
        ring.drain(this::check, 2);
    }

    public void inspect(II_Result r) {
        ring.drain(this::check, Integer.MAX_VALUE);
        r.r1 = bad;
        r.r2 = (int) (written - read - ring.stats().lost());
    }

    @JCStressTest
    @JCStressMeta(RecordEviction.class)
    @State
    public static class Kfifo extends RecordEviction {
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
        public void read() {
            super.read();
        }

        @Arbiter
        @Override
        public void inspect(II_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(RecordEviction.class)
    @State
    public static class Ftrace extends RecordEviction {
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
        public void read() {
            super.read();
        }

        @Arbiter
        @Override
        public void inspect(II_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(RecordEviction.class)
    @State
    public static class Logring extends RecordEviction {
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
        public void read() {
            super.read();
        }

        @Arbiter
        @Override
        public void inspect(II_Result r) {
            super.inspect(r);
        }
    }
}
