package dev.ringbuffer.stress;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.journal.Journal;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A leader sets a plain field of each of two events, and finishes one without the lock and one with it. Its follower
 * gets an event only then, and sees what the leader did.
 */
@JCStressTest
@Outcome(
        id = {"-1, -1", "-1, 1", "1, -1", "1, 2"},
        expect = Expect.ACCEPTABLE,
        desc = "The follower got what was finished by then.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The follower was ahead of its leader, or did not see its work.")
@State
public class JournalGate {

    private final Journal<int[]> journal = Variants.journal(2);
    private final Hand hand = new Hand();

    public JournalGate() {
        Feed leader = ((Groups) journal).join("leader", List.of()).feed();
        ((Groups) journal).join(Groups.DEFAULT, List.of("leader"));
        journal.offer(new int[1]);
        journal.offer(new int[1]);
        leader.take(hand, 2);
    }

    @Actor
    public void lead() {
        ((int[]) hand.get(0))[0] = 1;
        hand.finish(1);
        ((int[]) hand.get(1))[0] = 2;
        hand.finish(2);
    }

    @Actor
    public void follow(II_Result r) {
        r.r1 = poll();
        r.r2 = poll();
    }

    private int poll() {
        int[] event = journal.poll();
        return event == null ? -1 : event[0];
    }
}
