package dev.ringbuffer.stress;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** As {@link Closing}, for the one write path that has no CAS for close to defeat. */
@JCStressTest
@Outcome(
        id = {"0, 0, 1", "1, 1, 0"},
        expect = Expect.ACCEPTABLE,
        desc = "One came after the other.")
@Outcome(
        id = "1, 0, 10",
        expect = Expect.ACCEPTABLE_INTERESTING,
        desc = "Accepted just after close: inside, and counted.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A write went uncounted.")
@State
public class SingleProducerClosing extends Closing {
    public SingleProducerClosing() {
        super(Variants.singleProducer());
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
