package dev.ringbuffer.stress;

import dev.ringbuffer.Ring;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A reader sees all that a writer did to an event before offering it, also in a slot that is being reused. */
@Outcome(id = "0", expect = Expect.ACCEPTABLE, desc = "The reader came first.")
@Outcome(id = "42", expect = Expect.ACCEPTABLE, desc = "The reader got the whole event.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The event was seen before its field.")
public abstract class Publication {

    private final Ring<int[]> ring;

    Publication(Ring.Builder<int[]> builder) {
        ring = builder.build();
        ring.offer(new int[] {-1});
        ring.poll();
    }

    public void write() {
        int[] event = {1};
        event[0] = 42;
        ring.offer(event);
    }

    public void read(I_Result r) {
        int[] event = ring.poll();
        r.r1 = event == null ? 0 : event[0] == 0 ? -1 : event[0];
    }

    @JCStressTest
    @JCStressMeta(Publication.class)
    @State
    public static class ProducerConsumer extends Publication {
        public ProducerConsumer() {
            super(Variants.producerConsumer());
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
    @JCStressMeta(Publication.class)
    @State
    public static class SingleProducer extends Publication {
        public SingleProducer() {
            super(Variants.singleProducer());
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
    @JCStressMeta(Publication.class)
    @State
    public static class Mpmc extends Publication {
        public Mpmc() {
            super(Variants.mpmc());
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
    @JCStressMeta(Publication.class)
    @State
    public static class Overwrite extends Publication {
        public Overwrite() {
            super(Variants.overwrite());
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
    @JCStressMeta(Publication.class)
    @State
    public static class Hatring extends Publication {
        public Hatring() {
            super(Variants.hatring());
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
