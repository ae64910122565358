package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.records.RecordRing;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What an overwriting ftrace ring of 1 MB rejects when more threads write to it than there are cores. */
final class CrowdedTrace {

    private static final int MILLIS = 3_000;

    private CrowdedTrace() {}

    static String measure() throws InterruptedException {
        StringBuilder table = new StringBuilder(
                "| busy threads | lanes | writes | rejected | records kept |\n|--:|--:|--:|--:|--:|\n");
        for (int threads : new int[] {4, 64}) {
            for (int lanes : new int[] {1, 4}) {
                RingStats stats = crowd(threads, lanes);
                table.append(String.format(
                        Locale.ROOT,
                        "| %d | %d | %,d | %,d | %,d |\n",
                        threads,
                        lanes,
                        stats.offered(),
                        stats.rejected(),
                        stats.consumed()));
            }
        }
        return table.toString();
    }

    /** Throws unless every write is accounted for. */
    private static RingStats crowd(int threads, int lanes) throws InterruptedException {
        RecordRing ring =
                RecordRing.builder("b").mode(Mode.OVERWRITE).lanes(lanes).build();
        AtomicBoolean done = new AtomicBoolean();
        LongAdder writes = new LongAdder();
        Runnable writer = () -> {
            byte[] record = new byte[100];
            long own = 0;
            for (; !done.get(); own++) {
                ring.write(record);
            }
            writes.add(own);
        };
        List<Thread> writers =
                Stream.generate(() -> new Thread(writer)).limit(threads).toList();
        writers.forEach(Thread::start);
        Thread.sleep(MILLIS);
        done.set(true);
        for (Thread thread : writers) {
            thread.join();
        }
        int kept = ring.drain(record -> {}, Integer.MAX_VALUE);
        RingStats stats = ring.stats();
        if (kept + stats.lost() != writes.sum()) {
            throw new IllegalStateException("%s writes, %s read, %s".formatted(writes, kept, stats));
        }
        return stats;
    }
}
