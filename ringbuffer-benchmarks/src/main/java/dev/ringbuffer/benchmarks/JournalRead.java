package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.journal.Journal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A reader pages through a full journal, and begins again at its end. Each page is found by its id. */
@State(Scope.Thread)
public class JournalRead {

    private static final int PAGE = 16;

    /** The same for all capacities, so that their ids are as long. */
    private static final int WRITTEN = 1 << 22;

    /** The capacity, as a power of two. */
    @Param({"2^10", "2^20"})
    public String contender;

    private Journal<Object> journal;
    private String start;
    private String end;
    private String next;

    @Setup
    public void setUp() {
        int capacity = 1 << Integer.parseInt(contender.substring(2));
        journal = Journal.builder("b").mode(Mode.OVERWRITE).capacity(capacity).build();
        for (int i = 0; i < WRITTEN; i++) {
            journal.offer(Events.EVENT);
        }
        start = journal.read(null, 0).next();
        end = journal.end();
        next = start;
        Events.tenure();
    }

    @Benchmark
    @OperationsPerInvocation(PAGE)
    public Object run() {
        var slice = journal.read(next, PAGE);
        next = slice.next().equals(end) ? start : slice.next();
        return slice;
    }
}
