package dev.ringbuffer.benchmarks;

import dev.ringbuffer.journal.Journal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * The time and heap that it takes to open a journal's file after a kill. The file is in the system's cache, as a kill
 * leaves it. The time includes loading the classes, and syncing what the dead process had not.
 */
public final class Restart {

    private record Outcome(long nanos, long heap, long recovered) {}

    private Restart() {}

    static String measure(int rounds) throws IOException, InterruptedException {
        Map<Backlog, List<Outcome>> outcomes = new EnumMap<>(Backlog.class);
        for (int round = 1; round <= rounds; round++) {
            for (Backlog backlog : Backlog.values()) {
                Outcome outcome = killAndRestart(backlog);
                outcomes.computeIfAbsent(backlog, any -> new ArrayList<>()).add(outcome);
                System.err.printf(Locale.ROOT, "round %d: %s %.0f ms%n", round, backlog, outcome.nanos() / 1e6);
            }
        }
        StringBuilder table = new StringBuilder(
                "| file | `journal.size` | recovered | `build()`, ms | range | heap after it, bytes |\n"
                        + "|---|--:|--:|--:|--:|--:|\n");
        outcomes.forEach((backlog, all) -> {
            var nanos = all.stream().mapToLong(Outcome::nanos).summaryStatistics();
            table.append(String.format(
                    Locale.ROOT,
                    "| %s | %dMB | %,.0f | %,.0f | %,.0f–%,.0f | %,.0f |\n",
                    backlog.title,
                    backlog.megabytes,
                    median(all, Outcome::recovered),
                    median(all, Outcome::nanos) / 1e6,
                    nanos.getMin() / 1e6,
                    nanos.getMax() / 1e6,
                    median(all, Outcome::heap)));
        });
        return table.toString();
    }

    private static double median(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        return Row.median(outcomes.stream().mapToDouble(figure).toArray());
    }

    private static Outcome killAndRestart(Backlog backlog) throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create()) {
            String directory = scratch.directory().toString();
            String written = Jvms.run(Trial.JVM, Backlog.class, backlog.name(), directory);
            String[] figures = Jvms.run(Trial.JVM, Restart.class, backlog.name(), directory, written)
                    .split(" ", -1);
            return new Outcome(Long.parseLong(figures[0]), Long.parseLong(figures[1]), Long.parseLong(figures[2]));
        }
    }

    /** Takes all events and returns their number. Throws unless they are the right ones, in order. */
    private static long verify(Journal<byte[]> journal, Backlog backlog, long written) {
        long recovered = 0;
        for (long id = 0; id < written; id++) {
            if (backlog.delivers(id, written)) {
                byte[] event = journal.poll();
                if (event == null || Payloads.idOf(event) != id) {
                    throw new IllegalStateException("Event %s of %s was not recovered".formatted(id, written));
                }
                recovered++;
            }
        }
        if (journal.poll() != null) {
            throw new IllegalStateException("More than the %s unfinished events were recovered".formatted(recovered));
        }
        return recovered;
    }

    /** Opens a file and prints an {@link Outcome}. Arguments: the backlog, its directory and the number written. */
    public static void main(String[] args) {
        Backlog backlog = Backlog.valueOf(args[0]);
        Journal.Builder<byte[]> builder = backlog.journal(Path.of(args[1]));
        Footprint.liveBytes(); // loads its own classes
        long before = Footprint.liveBytes();
        long start = System.nanoTime();
        Journal<byte[]> journal = builder.build();
        long nanos = System.nanoTime() - start;
        long heap = Footprint.liveBytes() - before;
        long recovered = verify(journal, backlog, Long.parseLong(args[2]));
        journal.close();
        System.out.println(nanos + " " + heap + " " + recovered);
    }
}
