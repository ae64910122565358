package dev.ringbuffer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs ours and the peers in turns, a fork at a time, so that a change in the machine's mood hits all alike, and writes
 * the results under {@code target/results}. Arguments: {@code peers}, {@code costs}, {@code journals}, {@code files},
 * {@code recovery}, {@code skew}, {@code latency}, {@code crowd} or a regular expression that picks rows; and the number of
 * rounds.
 */
public final class Compare {

    private static final Path RESULTS = Path.of("target", "results");

    private Compare() {}

    public static void main(String[] args) throws Exception {
        String wanted = args.length > 0 ? args[0] : "peers";
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : wanted.equals("recovery") ? 3 : 5;
        Files.createDirectories(RESULTS);
        switch (wanted) {
            case "peers" -> {
                List<Row> rows = run(
                        Stream.concat(Comparison.LISTENERS.stream(), Comparison.RINGS.stream())
                                .toList(),
                        rounds);
                int listeners = Comparison.LISTENERS.size();
                Files.writeString(RESULTS.resolve("ratios.svg"), Chart.of(rows));
                report(
                        "peers.md",
                        Row.table(rows.subList(0, listeners)),
                        Row.table(rows.subList(listeners, rows.size())),
                        SkewedKeys.measure(),
                        CrowdedTrace.measure(),
                        Latency.measure(rounds));
            }
            case "costs" ->
                report(
                        "costs.md",
                        Row.table(run(Comparison.COSTS, rounds)),
                        Footprint.heap(),
                        Footprint.payload(),
                        Footprint.startUp(rounds));
            case "journals" -> report("journals.md", Row.table(run(Comparison.JOURNALS, rounds)));
            case "files" -> report("files.md", Row.table(run(Comparison.FILES, rounds)));
            case "recovery" -> report("recovery.md", Restart.measure(rounds));
            case "skew" -> report("skew.md", SkewedKeys.measure());
            case "latency" -> report("latency.md", Latency.measure(rounds));
            case "crowd" -> report("crowd.md", CrowdedTrace.measure());
            default -> {
                Predicate<String> picked = Pattern.compile(wanted).asPredicate();
                report(
                        "picked.md",
                        Row.table(run(
                                Stream.of(
                                                Comparison.LISTENERS,
                                                Comparison.JOURNALS,
                                                Comparison.FILES,
                                                Comparison.RINGS,
                                                Comparison.COSTS)
                                        .flatMap(List::stream)
                                        .filter(row -> picked.test(row.title()))
                                        .toList(),
                                rounds)));
            }
        }
    }

    private static List<Row> run(List<Comparison> comparisons, int rounds) throws Exception {
        List<Trial> trials = comparisons.stream()
                .flatMap(Comparison::trials)
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        Map<Trial, List<Trial.Outcome>> outcomes = new HashMap<>();
        for (int round = 1; round <= rounds; round++) {
            for (Trial trial : trials) {
                Trial.Outcome outcome = trial.run();
                outcomes.computeIfAbsent(trial, any -> new ArrayList<>()).add(outcome);
                System.err.printf(
                        Locale.ROOT,
                        "round %d: %s %dx%d %s M/s%n",
                        round,
                        trial.contender(),
                        trial.writers(),
                        trial.readers(),
                        Row.rate(outcome.rate()));
            }
            Collections.reverse(trials);
        }
        return comparisons.stream()
                .map(comparison -> Row.of(comparison, outcomes))
                .toList();
    }

    private static void report(String file, String... parts) throws IOException {
        String machine = "Java %s, %s %s, %s cores\n"
                .formatted(
                        Runtime.version(),
                        System.getProperty("os.name"),
                        System.getProperty("os.arch"),
                        Runtime.getRuntime().availableProcessors());
        String report = machine + "\n" + String.join("\n", parts);
        Files.writeString(RESULTS.resolve(file), report);
        System.out.println(report + "\nWritten to " + RESULTS.toAbsolutePath());
    }
}
