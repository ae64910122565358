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

/** A write to a full ring races with a read of the oldest event. The result: evicted, read, counted as overwritten. */
@Outcome(id = "0, 1, 0", expect = Expect.ACCEPTABLE, desc = "The read came first, so nothing was evicted.")
@Outcome(id = "1, 2, 1", expect = Expect.ACCEPTABLE, desc = "The write came first.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An event had two fates or none, or a full ring seemed empty.")
public abstract class Eviction {

    private final Ring<Integer> ring;
    private int evicted;

    Eviction(Ring.Builder<Integer> builder) {
        ring = builder.onEvict(event -> evicted += event).build();
        ring.offer(1);
    }

    public void write(III_Result r) {
        ring.offer(2);
        r.r1 = evicted;
    }

    public void read(III_Result r) {
        r.r2 = Objects.requireNonNullElse(ring.poll(), 0);
    }

    public void inspect(III_Result r) {
        r.r3 = (int) ring.stats().overwritten();
    }

    @JCStressTest
    @JCStressMeta(Eviction.class)
    @State
    public static class Overwrite extends Eviction {
        public Overwrite() {
            super(Variants.overwrite());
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
    @JCStressMeta(Eviction.class)
    @State
    public static class Hatring extends Eviction {
        public Hatring() {
            super(Variants.hatring());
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
    @JCStressMeta(Eviction.class)
    @State
    public static class SingleProducer extends Eviction {
        public SingleProducer() {
            super(Variants.<Integer>overwrite().singleProducer(true));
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
