package dev.ringbuffer.stress;

import dev.ringbuffer.Ring;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A write races with close. The result: accepted, read by the closer, and 10 × size + rejected. */
@Outcome(id = "0, 0, 1", expect = Expect.ACCEPTABLE, desc = "Closed first: rejected and counted.")
@Outcome(id = "1, 1, 0", expect = Expect.ACCEPTABLE, desc = "Written first: the closer read it.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A write landed after close had returned, or went uncounted.")
public abstract class Closing {

    private final Ring<Integer> ring;

    Closing(Ring.Builder<Integer> builder) {
        ring = builder.build();
    }

    public void write(III_Result r) {
        r.r1 = ring.offer(1) ? 1 : 0;
    }

    public void close(III_Result r) {
        ring.close();
        r.r2 = ring.poll() == null ? 0 : 1;
    }

    public void inspect(III_Result r) {
        r.r3 = (int) (ring.stats().size() * 10 + ring.stats().rejected());
    }

    @JCStressTest
    @JCStressMeta(Closing.class)
    @State
    public static class ProducerConsumer extends Closing {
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
        public void close(III_Result r) {
            super.close(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(Closing.class)
    @State
    public static class Mpmc extends Closing {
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
        public void close(III_Result r) {
            super.close(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(Closing.class)
    @State
    public static class Overwrite extends Closing {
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
        public void close(III_Result r) {
            super.close(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }

    @JCStressTest
    @JCStressMeta(Closing.class)
    @State
    public static class Hatring extends Closing {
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
        public void close(III_Result r) {
            super.close(r);
        }

        @Arbiter
        @Override
        public void inspect(III_Result r) {
            super.inspect(r);
        }
    }
}
