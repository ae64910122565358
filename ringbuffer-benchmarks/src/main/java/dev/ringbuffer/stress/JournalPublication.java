package dev.ringbuffer.stress;

import dev.ringbuffer.journal.Entry;
import dev.ringbuffer.journal.Journal;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** An event's plain field is set before the write. A group and a read each see all of it or nothing. */
@JCStressTest
@Outcome(
        id = {"-1, -1", "-1, 1", "1, 1"},
        expect = Expect.ACCEPTABLE,
        desc = "The write came after, between or before the two.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An event was seen without its contents, or was there and then not.")
@State
public class JournalPublication {

    private final Journal<int[]> journal = Variants.journal(1);
    private final boolean readFirst = ThreadLocalRandom.current().nextBoolean();

    @Actor
    public void write() {
        int[] event = new int[1];
        event[0] = 1;
        journal.offer(event);
    }

    @Actor
    public void look(II_Result r) {
        r.r1 = readFirst ? read() : poll();
        r.r2 = readFirst ? poll() : read();
    }

    private int read() {
        List<Entry<int[]>> entries = journal.read(null, 1).entries();
        return entries.isEmpty() ? -1 : entries.get(0).event()[0];
    }

    private int poll() {
        int[] event = journal.poll();
        return event == null ? -1 : event[0];
    }
}
