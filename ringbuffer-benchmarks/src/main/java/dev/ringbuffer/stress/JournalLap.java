package dev.ringbuffer.stress;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.journal.Slice;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A read loads a finished event while the next lap's writer takes its slot. Each event is the number before it. */
@JCStressTest
@Outcome(
        id = {"0, 0", "1, 1"},
        expect = Expect.ACCEPTABLE,
        desc = "The old event and no gap, or a gap and the new event.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An event under another's id, or none.")
@State
public class JournalLap {

    private final Journal<Integer> journal = Variants.journal(1);
    private final String start = journal.end();

    public JournalLap() {
        journal.offer(0);
        journal.poll();
    }

    @Actor
    public void write() {
        journal.offer(1);
    }

    @Actor
    public void read(II_Result r) {
        Slice<Integer> slice = journal.read(start, 1);
        r.r1 = (int) slice.missed();
        r.r2 = slice.entries().isEmpty() ? -1 : slice.entries().get(0).event();
    }
}
