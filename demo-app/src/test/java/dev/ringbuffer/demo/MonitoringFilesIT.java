package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.json.JsonWriter;

/**
 * Holds the alert rules and the Grafana dashboard against scrapes of the demo in trouble, if {@code PROMTOOL} names
 * that program.
 */
@EnabledIfEnvironmentVariable(named = "PROMTOOL", matches = ".+")
class MonitoringFilesIT {

    private static final Path RULES = Path.of("../ops/prometheus/ringbuffer.rules.yml");
    private static final Path DASHBOARD = Path.of("../ops/grafana/ringbuffer.json");

    /** Each series before the trouble, and after it. */
    private static Map<String, String> before;

    private static Map<String, String> after;

    @BeforeAll
    static void scrapeTheDemo(@TempDir Path directory) {
        try (RunningDemo demo = new RunningDemo(directory)) {
            before = scrape(demo);
            demo.send("PATCH", "/conditions", "{\"databaseRefuses\": true}");
            demo.post("/burst?orders=1200", "");
            demo.flush();
            after = scrape(demo);
        }
    }

    private static Map<String, String> scrape(RunningDemo demo) {
        return demo.text("/actuator/prometheus")
                .lines()
                .filter(line -> line.startsWith("ringbuffer_"))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> line.substring(line.lastIndexOf(' ') + 1)));
    }

    @Test
    void everyMeterThatTheyNameExists() throws IOException {
        List<String> named = Pattern.compile("ringbuffer_\\w+")
                .matcher(Files.readString(RULES) + Files.readString(DASHBOARD))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();

        assertThat(named)
                .hasSizeGreaterThan(10)
                .isSubsetOf(after.keySet().stream()
                        .map(series -> series.replaceFirst("\\{.*", ""))
                        .toList());
    }

    @Test
    void everyPanelHasDataAndTheRightAlertsFire(@TempDir Path directory) throws Exception {
        List<String> queries = JsonPath.read(DASHBOARD.toFile(), "panels[*].targets[*].expr");
        List<Map<String, ?>> checks = new ArrayList<>();
        queries.forEach(query -> checks.add(expect("count(" + filledIn(query) + ") > bool 0", 1)));
        checks.add(expect(
                filledIn(JsonPath.<List<String>>read(
                                DASHBOARD.toFile(), "panels[?(@.title == 'Dead letters waiting')].targets[0].expr")
                        .get(0)),
                1000));
        checks.add(expect("count(ALERTS{alertname='RingBufferDeadLettering', ring='orders'})", 1));
        checks.add(expect("count(ALERTS{alertname='RingBufferLosingEvents'})", 1));
        checks.add(expect("count(ALERTS{alertname='RingBufferLosingEvents', ring='failed', reason='overwritten'})", 1));
        List<Map<String, String>> series = after.keySet().stream()
                .map(name -> Map.of("series", name, "values", before.get(name) + " " + after.get(name)))
                .toList();
        Path file = directory.resolve("test.yml");
        Files.writeString(
                file,
                JsonWriter.standard()
                        .writeToString(Map.of(
                                "rule_files", List.of(RULES.toAbsolutePath().toString()),
                                "tests",
                                        List.of(Map.of(
                                                "interval", "1m", "input_series", series, "promql_expr_test", checks))))
                        .replace("\\/", "/"));

        Process promtool = new ProcessBuilder(System.getenv("PROMTOOL"), "test", "rules", file.toString())
                .redirectErrorStream(true)
                .start();
        String report = new String(promtool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(promtool.waitFor()).as(report).isZero();
        assertThat(queries).hasSizeGreaterThan(10);
    }

    private static String filledIn(String query) {
        return query.replaceAll("\\$__\\w+", "5m").replaceAll("\\$\\w+", ".*");
    }

    private static Map<String, ?> expect(String query, int value) {
        return Map.of("expr", query, "eval_time", "1m", "exp_samples", List.of(Map.of("labels", "{}", "value", value)));
    }
}
