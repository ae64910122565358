package dev.ringbuffer.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs ours and the peers in turns, a fork at a time, so that a change in the machine's mood hits all alike. Arguments:
 * a regular expression that picks rows, and the number of rounds.
 */
public final class Compare {

    private Compare() {}

    public static void main(String[] args) throws Exception {
        Pattern wanted = Pattern.compile(args.length > 0 ? args[0] : "");
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 5;
        List<Comparison> comparisons = Comparison.ALL.stream()
                .filter(comparison -> wanted.matcher(comparison.title()).find())
                .toList();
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
                        "round %d: %s %dx%d %s %.1f M/s%n",
                        round,
                        trial.contender(),
                        trial.writers(),
                        trial.readers(),
                        trial.parameters(),
                        outcome.rate());
            }
            Collections.reverse(trials);
        }
        System.out.println(Row.table(comparisons.stream()
                .map(comparison -> Row.of(comparison, outcomes))
                .toList()));
    }
}
