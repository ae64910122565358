package dev.ringbuffer.stress;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** As {@link WakeUp}, for one of three groups, of which the last follows the first, or for a read. */
@JCStressTest
@Outcome(id = "1", expect = Expect.ACCEPTABLE, desc = "The waiter was woken, or never parked.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The wake-up was missed.")
@State
public class JournalWakeUp {

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** After one miss nobody waits any more, so that the run reports it instead of crawling. */
    private static final AtomicBoolean MISSED = new AtomicBoolean();

    private final Journal<Integer> journal = Variants.journal(1);
    private final int waiter = ThreadLocalRandom.current().nextInt(4);
    private final List<Feed> feeds = List.of(
            ((Groups) journal).join("first", List.of()).feed(),
            ((Source) journal).feed(),
            ((Groups) journal).join("follower", List.of("first")).feed());
    private volatile boolean arrived;

    @Actor
    public void await(I_Result r) {
        try {
            long start = System.nanoTime();
            arrived = true;
            if (!MISSED.get() && isServed(start) && System.nanoTime() - start < PATIENCE.toNanos()) {
                r.r1 = 1;
            } else {
                MISSED.set(true);
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private boolean isServed(long start) throws InterruptedException {
        if (waiter == feeds.size()) {
            return !journal.read(null, 1, PATIENCE).entries().isEmpty();
        }
        Feed feed = feeds.get(waiter);
        return feed.arrivals().await(() -> !feed.isEmpty(), start, PATIENCE.toNanos());
    }

    @Actor
    public void supply() {
        Hand hand = new Hand();
        if (waiter == 2) {
            journal.offer(1);
            feeds.get(0).take(hand, 1);
        }
        while (!arrived) {
            Thread.onSpinWait();
        }
        for (int spins = ThreadLocalRandom.current().nextInt(12); spins > 0; spins--) {
            Thread.onSpinWait();
        }
        if (waiter == 2) {
            hand.finish(1);
        } else {
            journal.offer(1);
        }
    }
}
