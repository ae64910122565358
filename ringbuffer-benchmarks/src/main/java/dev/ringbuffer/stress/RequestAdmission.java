package dev.ringbuffer.stress;

import dev.ringbuffer.request.RequestRing;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Two requests race into a ring of two. A third, made while they are being served, must find it full. */
@JCStressTest
@Outcome(id = "2, 1", expect = Expect.ACCEPTABLE, desc = "Both were served, and the third was rejected.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The racing requests were not both counted as in flight.")
@State
@SuppressWarnings("FutureReturnValueIgnored")
public class RequestAdmission {

    private final RequestRing<Integer, Integer> ring =
            RequestRing.<Integer, Integer>builder("r").capacity(2).build();

    @Actor
    public void first() {
        ring.request(1);
    }

    @Actor
    public void second() {
        ring.request(2);
    }

    @Arbiter
    public void inspect(II_Result r) {
        r.r1 = ring.serveBatch(
                requests -> {
                    ring.request(3);
                    return Map.of();
                },
                2);
        r.r2 = (int) ring.stats().rejected();
    }
}
