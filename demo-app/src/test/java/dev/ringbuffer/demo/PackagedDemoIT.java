package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackagedDemoIT {

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theJarDeliversEventsAndDrainsAtSigterm(boolean aot) throws Exception {
        Path log = directory.resolve("log");
        String database = "jdbc:h2:" + directory.resolve("orders") + ";DB_CLOSE_ON_EXIT=FALSE";
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Dspring.aot.enabled=" + aot,
                        "-jar",
                        Path.of(System.getProperty("build.directory"), "demo-app.jar")
                                .toString(),
                        "--server.port=0",
                        "--spring.datasource.url=" + database,
                        "--spring.datasource.username=demo",
                        "--spring.sql.init.mode=always",
                        "--ringbuffer.rings.orders.consumer.max-delay=1h")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> !process.isAlive() || Files.readString(log).contains("Started DemoApplication"));
            Matcher port = Pattern.compile("started on port (\\d+)").matcher(Files.readString(log));
            assertThat(port.find()).as(Files.readString(log)).isTrue();
            assertThat(Files.readString(log).contains("AOT-processed")).isEqualTo(aot);
            DemoClient demo = new DemoClient(port.group(1));
            assertThat(demo.text("/actuator/ringdashboard")).contains("ringdashboard/assets/page.js");
            assertThat(demo.text("/actuator/ringdashboard/assets/page.js")).contains("readRings");
            assertThat(demo.json("/actuator/ringdashboard/settings").read("writable", Boolean.class))
                    .isTrue();
            Stream<String> feed = demo.lines("/orders/feed"); // and stays open, which must not delay the shutdown
            demo.post("/burst?orders=507", "");
            assertThat(feed.filter(line -> line.startsWith("data: {")).findFirst())
                    .hasValue("data: {\"id\":1,\"product\":\"tea\",\"quantity\":1}");
            await().until(() -> demo.json("/actuator/ringbuffers/orders").read("groups.db.handled", Long.class) == 500);

            process.destroy();

            assertThat(process.waitFor(30, TimeUnit.SECONDS)).isTrue();
            assertThat(Files.readString(log)).contains("Graceful shutdown complete");
        } finally {
            process.destroyForcibly();
        }
        try (var connection = DriverManager.getConnection(database, "demo", "");
                var rows = connection.createStatement().executeQuery("select count(*) from orders")) {
            assertThat(rows.next()).isTrue();
            assertThat(rows.getInt(1)).isEqualTo(507);
        }
    }
}
