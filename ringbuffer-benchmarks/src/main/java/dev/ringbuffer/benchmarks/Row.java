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
        Comparison comparison, double ours, String peer, double theirs, double lowest, double highest, double bytes) {

    static Row of(Comparison comparison, Map<Trial, List<Trial.Outcome>> outcomes) {
        Function<Trial, double[]> rates = trial ->
                outcomes.get(trial).stream().mapToDouble(Trial.Outcome::rate).toArray();
        Trial best = Collections.max(comparison.peers(), Comparator.comparingDouble(peer -> median(rates.apply(peer))));
        double[] ours = rates.apply(comparison.ours());
        double[] theirs = rates.apply(best);
        var ratios = IntStream.range(0, ours.length)
                .mapToDouble(round -> ours[round] / theirs[round])
                .summaryStatistics();
        double bytes = median(outcomes.get(comparison.ours()).stream()
                .mapToDouble(Trial.Outcome::bytes)
                .toArray());
        return new Row(
                comparison, median(ours), best.contender(), median(theirs), ratios.getMin(), ratios.getMax(), bytes);
    }

    static double median(double... values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    double ratio() {
        return ours / theirs;
    }

    static String table(List<Row> rows) {
        StringBuilder table = new StringBuilder("""
                | case | ours, M/s | best peer | peer, M/s | ratio | spread | aim | our bytes an event |
                |---|--:|---|--:|--:|--:|--:|--:|
                """);
        for (Row row : rows) {
            double target = row.comparison.target();
            String aim = target == 0 ? "" : target + (row.ratio() >= target ? "" : " (missed)");
            table.append(String.format(
                    Locale.ROOT,
                    "| %s | %.1f | %s | %.1f | **%.2f** | %.2f–%.2f | %s | %.1f |\n",
                    row.comparison.title(),
                    row.ours,
                    row.peer,
                    row.theirs,
                    row.ratio(),
                    row.lowest,
                    row.highest,
                    aim,
                    row.bytes));
        }
        return table.toString();
    }
}
