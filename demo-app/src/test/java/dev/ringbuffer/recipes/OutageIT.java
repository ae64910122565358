package dev.ringbuffer.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** The batched inserts on a real PostgreSQL, if {@code .ci/postgres} has started one in {@code POSTGRES_DIRECTORY}. */
@EnabledIfEnvironmentVariable(named = "POSTGRES_DIRECTORY", matches = ".+")
@SpringBootTest(
        classes = {RecipesTest.Application.class, OutageIT.Counter.class},
        webEnvironment = SpringBootTest.WebEnvironment.NONE,
        properties = {
            "spring.config.name=recipes",
            "spring.datasource.username=postgres",
            "spring.datasource.hikari.connection-timeout=250"
        })
@DirtiesContext
class OutageIT {

    private static final Duration LONG = Duration.ofSeconds(90);
    private static final Set<Integer> BAD = Set.of(100, 5_100, 9_999);

    static class Counter {
        final Queue<String> paths = new ConcurrentLinkedQueue<>();

        @RingListener("views")
        void count(PageViews.View view) {
            paths.add(view.path());
        }
    }

    @DynamicPropertySource
    static void database(DynamicPropertyRegistry properties) throws Exception {
        String url = postgres("url").strip();
        properties.add("spring.datasource.url", () -> url);
    }

    private static String postgres(String command) throws Exception {
        Process process = new ProcessBuilder("../.ci/postgres", command)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static String path(int number) {
        return (BAD.contains(number) ? "/too-long-for-its-column/" : "/") + number;
    }

    @Test
    void theOrderedUpsertsWorkHereToo(@Autowired Rings rings, @Autowired JdbcTemplate jdbc) {
        jdbc.execute("drop table if exists positions");
        jdbc.execute("create table positions (vehicle varchar(20) primary key, latitude float8, longitude float8)");
        RecipesTest.assertEveryVehicleEndsOnItsLastPosition(rings, jdbc);
    }

    @Test
    void aRestartLosesNoRowAndBadOnesAreReplayedOnceTheyFit(
            @Autowired PageViews views,
            @Autowired Counter counter,
            @Autowired Rings rings,
            @Autowired JdbcTemplate jdbc)
            throws Exception {
        jdbc.execute("drop table if exists views");
        jdbc.execute("create table views (id uuid primary key, path varchar(10), at timestamp with time zone)");
        IntStream.range(0, 5_000).forEach(number -> views.viewed(path(number)));
        await().atMost(LONG)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> rings.stats("bad-views").size() == 1);

        postgres("stop"); // in the middle of a split batch, as a rule
        try {
            IntStream.range(5_000, 10_000).forEach(number -> views.viewed(path(number)));
            await().atMost(LONG)
                    .until(
                            () -> rings.consumerStats("views"),
                            stats -> stats.retrying() == 1 && stats.oldestAge().toSeconds() >= 1);
        } finally {
            postgres("start");
        }
        assertThat(rings.flush(LONG)).isTrue();

        assertThat(jdbc.queryForObject("select count(*) from views", Integer.class))
                .isEqualTo(9_997);
        assertThat(rings.get("bad-views", FailedEvent.class).snapshot())
                .extracting(letter -> ((PageViews.View) letter.event()).path())
                .containsExactly(path(100), path(5_100), path(9_999));

        jdbc.execute("alter table views alter column path type varchar(100)");
        assertThat(rings.replay("bad-views", 100)).isEqualTo(3);
        assertThat(rings.flush(LONG)).isTrue();

        List<String> all = IntStream.range(0, 10_000).mapToObj(OutageIT::path).toList();
        assertThat(jdbc.queryForList("select path from views", String.class).stream()
                        .sorted()
                        .toList())
                .isEqualTo(all.stream().sorted().toList());
        assertThat(List.copyOf(counter.paths)).isEqualTo(all);
        assertThat(rings.stats("bad-views").size()).isZero();
        assertThat(rings.consumerStats("views"))
                .extracting("handled", "deadLettered", "failed", "replayed")
                .containsExactly(9_997L, 3L, 0L, 3L);
    }
}
