package dev.ringbuffer.stress;

import dev.ringbuffer.request.RequestRing;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A request races with a server that then closes the ring. */
@JCStressTest
@Outcome(id = "42", expect = Expect.ACCEPTABLE, desc = "Served, with all of the request visible.")
@Outcome(id = "-1", expect = Expect.ACCEPTABLE, desc = "Rejected, or failed by close.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The future hangs, or the request was seen before its field.")
@State
public class RequestClosing {

    private final RequestRing<int[], Integer> ring =
            RequestRing.<int[], Integer>builder("r").capacity(1).build();
    private CompletableFuture<Integer> reply = new CompletableFuture<>();

    @Actor
    public void request() {
        reply = ring.request(new int[] {42});
    }

    @Actor
    public void serveAndClose() {
        ring.serve(request -> request[0], 1);
        ring.close();
    }

    @Arbiter
    public void inspect(I_Result r) {
        r.r1 = reply.exceptionally(error -> -1).getNow(-2);
    }
}
