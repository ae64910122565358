package dev.ringbuffer.stress;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A drain loop takes a batch with one move of the head, while a writer fills the slots that it frees. */
@JCStressTest
@Outcome(
        id = {"12 of 2", "123 of 3"},
        expect = Expect.ACCEPTABLE,
        desc = "The last write came before the head moved, and was rejected, or after.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An event was lost, doubled or out of order.")
@State
public class BatchTake {

    private final Ring<Integer> ring =
            Variants.<Integer>producerConsumer().capacity(2).build();
    private final Feed feed = ((Source) ring).feed();
    private final Hand hand = new Hand();

    public BatchTake() {
        ring.offer(1);
    }

    @Actor
    public void write() {
        ring.offer(2);
        ring.offer(3);
    }

    @Actor
    public void take() {
        feed.take(hand, 2);
        feed.take(hand, 2);
    }

    @Arbiter
    public void inspect(L_Result r) {
        List<Object> events = new ArrayList<>(hand.items());
        events.addAll(ring.snapshot());
        r.r1 = events.stream().map(String::valueOf).collect(Collectors.joining()) + " of "
                + ring.stats().accepted();
    }
}
