package dev.ringbuffer.benchmarks;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A comparison's result. The ratio is that of the medians; its spread is that of the single rounds' ratios.
 *
 * @param peer the peer with the best median
 */
record Row(
        Comparison comparison,
        double ours,
        String peer,
        double theirs,
        double lowest,
        double highest,
        double bytes,
        double rejected) {

    static Row of(Comparison comparison, Map<Trial, List<Trial.Outcome>> outcomes) {
        Function<Trial, double[]> rates = trial ->
                outcomes.get(trial).stream().mapToDouble(Trial.Outcome::rate).toArray();
        Trial best = Collections.max(comparison.peers(), Comparator.comparingDouble(peer -> median(rates.apply(peer))));
        double[] ours = rates.apply(comparison.ours());
        double[] theirs = rates.apply(best);
        var ratios = IntStream.range(0, ours.length)
                .mapToDouble(round -> ours[round] / theirs[round])
                .summaryStatistics();
        List<Trial.Outcome> own = outcomes.get(comparison.ours());
        double bytes = median(own.stream().mapToDouble(Trial.Outcome::bytes).toArray());
        double rejected =
                median(own.stream().mapToDouble(Trial.Outcome::rejected).toArray());
        return new Row(
                comparison,
                median(ours),
                best.contender(),
                median(theirs),
                ratios.getMin(),
                ratios.getMax(),
                bytes,
                rejected);
    }

    static double median(double... values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Millions a second, with more digits for a rate under one. */
    static String rate(double millions) {
        return String.format(Locale.ROOT, millions >= 1 ? "%.1f" : millions >= 0.1 ? "%.3f" : "%.6f", millions);
    }

    double ratio() {
        return ours / theirs;
    }

    static String table(List<Row> rows) {
        boolean rejections = rows.stream().allMatch(row -> row.comparison.ours().benchmark() == Pipeline.class);
        StringBuilder table = new StringBuilder(
                        "| case | ours, M/s | best peer | peer, M/s | ratio | spread | our bytes an event |")
                .append(rejections ? " rejected |" : "")
                .append("\n|---|--:|---|--:|--:|--:|--:|")
                .append(rejections ? "--:|\n" : "\n");
        for (Row row : rows) {
            table.append(String.format(
                            Locale.ROOT,
                            "| %s | %s | %s | %s | **%.2f** | %.2f–%.2f | %.1f |",
                            row.comparison.title(),
                            rate(row.ours),
                            row.peer,
                            rate(row.theirs),
                            row.ratio(),
                            row.lowest,
                            row.highest,
                            row.bytes))
                    .append(rejections ? String.format(Locale.ROOT, " %.1f%% |\n", 100 * row.rejected) : "\n");
        }
        return table.toString();
    }
}
