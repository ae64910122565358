package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The demo's jar in a process of its own, on a free port. It has its files where a visitor's has them. */
final class PackagedDemo implements AutoCloseable {

    final Process process;
    private final Path log;

    PackagedDemo(Path workingDirectory, boolean aot, String... arguments) throws IOException {
        log = Files.createTempFile(workingDirectory, "demo", ".log");
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1", // starts sooner
                "-Dspring.aot.enabled=" + aot,
                "-jar",
                Path.of(System.getProperty("build.directory"), "demo-app.jar").toString(),
                "--server.port=0");
        builder.command().addAll(List.of(arguments));
        process = builder.directory(workingDirectory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** The rows of a demo that has ended. */
    static List<Order> savedIn(Path workingDirectory) {
        String url = "jdbc:h2:" + workingDirectory.resolve("demo-data/database");
        return new JdbcTemplate(new DriverManagerDataSource(url, "demo", ""))
                .query(
                        "select id, product, quantity from orders order by id",
                        (row, number) -> new Order(row.getLong(1), row.getString(2), row.getInt(3)));
    }

    DemoClient awaitStart() throws IOException {
        await().atMost(Duration.ofSeconds(60))
                .until(() -> !process.isAlive() || log().contains("Started DemoApplication"));
        Matcher port = Pattern.compile("started on port (\\d+)").matcher(log());
        assertThat(port.find()).as(log()).isTrue();
        return new DemoClient(port.group(1));
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    /** As {@code kill -9}. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
