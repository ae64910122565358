package dev.ringbuffer.stress;

import dev.ringbuffer.Ring;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A write races with the read that frees its slot. The result: accepted, read first, left inside. */
@Outcome(id = "0, 1, 0", expect = Expect.ACCEPTABLE, desc = "The write found the ring full.")
@Outcome(id = "1, 1, 2", expect = Expect.ACCEPTABLE, desc = "The read came first.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An event was erased or read twice.")
public abstract class SlotReuse {

    private final Ring<Integer> ring;

    SlotReuse(Ring.Builder<Integer> builder) {
        ring = builder.build();
        ring.offer(1);
    }

    public void write(III_Result r) {
        r.r1 = ring.offer(2) ? 1 : 0;
    }

    public void read(III_Result r) {
        r.r2 = Objects.requireNonNullElse(ring.poll(), 0);
    }

    public void inspect(III_Result r) {
        r.r3 = ring.snapshot().stream().mapToInt(event -> event).sum();
    }

    @JCStressTest
    @JCStressMeta(SlotReuse.class)
    @State
    public static class ProducerConsumer extends SlotReuse {
        public ProducerConsumer() {
            super(Variants.producerConsumer());
        }

        @Actor
        @Override
        public void write(III_Result r) {
            super.write(r);
        }

        @Actor
        @Override
        public void read(III_Result r) {
            super.read(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuse.class)
    @State
    public static class SingleProducer extends SlotReuse {
        public SingleProducer() {
            super(Variants.singleProducer());
        }

        @Actor
        @Override
        public void write(III_Result r) {
            super.write(r);
        }

        @Actor
        @Override
        public void read(III_Result r) {
            super.read(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuse.class)
    @State
    public static class Mpmc extends SlotReuse {
        public Mpmc() {
            super(Variants.mpmc());
        }

        @Actor
        @Override
        public void write(III_Result r) {
            super.write(r);
        }

        @Actor
        @Override
        public void read(III_Result r) {
            super.read(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }
}
