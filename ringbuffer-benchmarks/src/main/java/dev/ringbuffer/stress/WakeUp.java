package dev.ringbuffer.stress;

import dev.ringbuffer.Ring;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** One thread is about to park, for an event or for room, while another supplies it. A wake-up that is missed shows as a wait that uses up its ten seconds. */
@Outcome(id = "1", expect = Expect.ACCEPTABLE, desc = "The waiter was woken, or never parked.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The wake-up was missed.")
public abstract class WakeUp {

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** After one miss nobody waits any more, so that the run reports it instead of crawling. */
    private static final AtomicBoolean MISSED = new AtomicBoolean();

    private final Ring<Integer> ring;
    private final boolean forRoom;
    private volatile boolean arrived;

    WakeUp(Ring.Builder<Integer> builder, boolean forRoom) {
        this.ring = builder.build();
        this.forRoom = forRoom;
        if (forRoom) {
            ring.offer(0);
        }
    }

    public void await(I_Result r) {
        try {
            long start = System.nanoTime();
            arrived = true;
            boolean served = !MISSED.get() && (forRoom ? ring.offer(1, PATIENCE) : ring.poll(PATIENCE) != null);
            if (served && System.nanoTime() - start < PATIENCE.toNanos()) {
                r.r1 = 1;
            } else {
                MISSED.set(true);
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public void supply() {
        // Left alone, this actor would run ahead of the slower one through all their rings, and never meet it.
        while (!arrived) {
            Thread.onSpinWait();
        }
        for (int spins = ThreadLocalRandom.current().nextInt(12); spins > 0; spins--) {
            Thread.onSpinWait();
        }
        if (forRoom) {
            ring.poll();
        } else {
            ring.offer(1);
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class ProducerConsumerReader extends WakeUp {
        public ProducerConsumerReader() {
            super(Variants.producerConsumer(), false);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class SingleProducerReader extends WakeUp {
        public SingleProducerReader() {
            super(Variants.singleProducer(), false);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class MpmcReader extends WakeUp {
        public MpmcReader() {
            super(Variants.mpmc(), false);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class HatringReader extends WakeUp {
        public HatringReader() {
            super(Variants.hatring(), false);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class ProducerConsumerWriter extends WakeUp {
        public ProducerConsumerWriter() {
            super(Variants.producerConsumer(), true);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class SingleProducerWriter extends WakeUp {
        public SingleProducerWriter() {
            super(Variants.singleProducer(), true);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }

    @JCStressTest
    @JCStressMeta(WakeUp.class)
    @State
    public static class MpmcWriter extends WakeUp {
        public MpmcWriter() {
            super(Variants.mpmc(), true);
        }

        @Actor
        @Override
        public void await(I_Result r) {
            super.await(r);
        }

        @Actor
        @Override
        public void supply() {
            super.supply();
        }
    }
}
