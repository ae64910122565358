package dev.ringbuffer.spring.internal.dump;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.post;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class FlightRecorderTest {

    public record Payment(BigDecimal amount) {}

    static class Runner {
        @RingListener("work")
        void on(String event) throws InterruptedException {
            if (event.equals("bad")) {
                throw new IllegalStateException();
            } else if (event.equals("hang")) {
                new CountDownLatch(1).await();
            }
        }
    }

    @TempDir
    Path directory;

    private ApplicationContextRunner recording(String... properties) {
        return rings(properties).withPropertyValues("ringbuffer.defaults.dump.directory=" + directory);
    }

    /** This is format 1, which users' tools read. Fields may be added; these must stay. */
    @Test
    void writesAHeaderAndThenTheEventsOldestFirst() {
        recording("audit.mode=overwrite", "audit.capacity=3").run(context -> {
            offer(
                    context,
                    "audit",
                    "gone",
                    "two\n\"lines\"",
                    new Payment(new BigDecimal("12345678901234567890.10")),
                    7);
            Path file = context.getBean(Rings.class).dump("audit").orElseThrow();
            List<String> lines = Files.readAllLines(file);
            JSONAssert.assertEquals("""
                    {"version": 1, "ring": "audit", "cause": "request", "events": 3, "inHand": 0,
                     "types": ["java.lang.String", "%s", "java.lang.Integer"],
                     "counts": {"mode": "overwrite", "size": 3, "offered": 4, "lost": {"overwritten": 1}}}""".formatted(Payment.class.getName()), lines.get(0), JSONCompareMode.STRICT_ORDER);
            assertThat(lines.subList(1, lines.size()))
                    .containsExactly("\"two\\n\\\"lines\\\"\"", "{\"amount\":12345678901234567890.10}", "7");
            assertThat(ring(context, "audit").size()).isEqualTo(3);
            if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                        .isEqualTo("rw-------");
            }
            assertThat(context.getBean(Rings.class).dump("audit"))
                    .as("too soon")
                    .isEmpty();
        });
        assertThat(files()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite"})
    void aRequestedDumpHasTheNewestRecordsBehindAnOpenWrite(String mode) {
        recording("a.mode=" + mode, "a.records.memory=1MB").run(context -> {
            Rings rings = context.getBean(Rings.class);
            List<Path> dumps = new ArrayList<>();
            rings.records("a").write(8, open -> {
                IntStream.range(0, 100).forEach(i -> rings.records("a").write(new byte[1000]));
                dumps.add(rings.dump("a").orElseThrow());
            });
            int onTheOpenWritesPage = mode.equals("overwrite") ? 6 : 0;
            assertThat(Files.readAllLines(dumps.get(0))).hasSize(1 + 100 - onTheOpenWritesPage);
        });
    }

    @Test
    void keepsTheNewestOfItsOwnFilesAndNamesThemSafely() {
        recording("a.dump.keep=2", "a.dump.min-interval=0", "[../a-b].capacity=1")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Path foreign = Files.createFile(directory.resolve("a-notes.jsonl"));
                    Path other = rings.dump("../a-b").orElseThrow();
                    List<Path> dumps = Stream.generate(() -> rings.dump("a").orElseThrow())
                            .limit(5)
                            .toList();
                    assertThat(files()).containsExactlyInAnyOrder(foreign, other, dumps.get(3), dumps.get(4));
                });
    }

    @Test
    void aStormOfFailuresInAnotherRingGivesOneDump() {
        recording("trace.mode=overwrite", "trace.records.memory=64KB", "trace.dump.on=failure", "work.capacity=100")
                .withBean(Runner.class)
                .run(context -> {
                    context.getBean(Rings.class).records("trace").write(new byte[] {1, 2, 3});
                    offer(context, "work", Collections.nCopies(100, "bad").toArray());
                    flush(context);
                });
        assertThat(files()).hasSize(1);
        assertThat(lines()).hasSize(2).endsWith("\"AQID\"").first().asString().contains("\"cause\":\"failure\"");
    }

    @Test
    void savesWhatAShutdownCouldNotDrain() {
        recording("work.consumer.batch-size=3", "work.consumer.auto-start=false", "work.consumer.shutdown-timeout=50ms")
                .withBean(Runner.class)
                .run(context -> {
                    offer(context, "work", "done", "hang", "in hand", "waiting");
                    context.getBean(Rings.class).resume("work");
                    eventually(() -> loops(context, "work").handled() == 1);
                });
        assertThat(lines()).hasSize(4).endsWith("\"hang\"", "\"in hand\"", "\"waiting\"");
        assertThat(JsonPath.<Integer>read(lines().get(0), "inHand")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"on: shutdown", "on: [failure, shutdown]", "\"on\": Failure, SHUTDOWN"})
    void dumpsAtShutdownHoweverYamlSpellsIt(String on, @TempDir Path elsewhere) throws IOException {
        Path yaml = Files.writeString(
                elsewhere.resolve("application.yml"),
                "ringbuffer.rings.a:\n  dump:\n    directory: '" + directory + "'\n    " + on + "\n");
        try (var context = application().run("--spring.config.location=" + yaml.toUri())) {
            offer(context, "a", new Payment(BigDecimal.ONE));
        }
        assertThat(lines()).hasSize(2).endsWith("{\"amount\":1}");
    }

    @Test
    void aWriteThatFailsHalfwayLeavesNoFile() {
        Function<OutputStream, DumpDirectory.Header> lines = out -> {
            IntStream.range(0, 100_000).forEach(line -> new PrintStream(out).println(1 / (90_000 - line)));
            return line -> line.write("header");
        };
        assertThatThrownBy(() -> new DumpDirectory(directory, "a", 1).write(Instant.now(), lines))
                .isInstanceOf(ArithmeticException.class);
        assertThat(files()).isEmpty();
    }

    @Test
    void theEndpointDumpsAndAnUnwritableDirectoryHarmsNothing(CapturedOutput output) throws Exception {
        Path blocked = Files.createFile(directory.resolve("blocked")).resolve("dumps");
        try (var context = webApplication()
                .run(
                        "--management.endpoint.ringbuffers.access=unrestricted",
                        "--ringbuffer.rings.a.dump.directory=" + directory,
                        "--ringbuffer.rings.b.dump.directory=" + blocked,
                        "--ringbuffer.rings.b.dump.on=shutdown",
                        "--ringbuffer.rings.c.capacity=1")) {
            List<Integer> statuses = new ArrayList<>();
            for (String ring : List.of("a", "a", "b", "c")) {
                statuses.add(post(context, "/actuator/ringbuffers/" + ring, "{\"action\": \"dump\"}")
                        .statusCode());
            }
            assertThat(statuses).containsExactly(200, 429, 500, 400);
            offer(context, "b", "still works");
            assertThatIllegalStateException()
                    .isThrownBy(() -> context.getBean(Rings.class).dump("c"))
                    .withMessageContaining("c.dump.directory");
        }
        assertThat(output).contains("Ring 'b' could not be dumped");
        assertThat(files()).hasSize(2);
    }

    @Test
    void refusesKeysThatCannotWork() {
        assertRefused(rings("a.dump.on=shutdown"), "a.dump.on=shutdown", "dump.directory");
        assertRefused(recording("a.dump.on=crash"), "a.dump.on=crash", "shutdown, failure");
        assertRefused(recording("a.dump.keep=0"), "a.dump.keep=0");
    }

    private List<Path> files() {
        return Stream.of(directory.toFile().listFiles())
                .map(java.io.File::toPath)
                .toList();
    }

    private List<String> lines() {
        return org.assertj.core.api.Assertions.linesOf(files().get(0), StandardCharsets.UTF_8);
    }

    @Test
    void ringsWithLongNamesInAnyScriptHaveTheirOwnFiles() {
        String name = "注文".repeat(40);
        rings(name + "一.capacity=1", name + "二.capacity=1")
                .withPropertyValues(
                        "ringbuffer.defaults.dump.directory=" + directory, "ringbuffer.defaults.dump.keep=1")
                .run(context -> assertThat(context.getBean(Rings.class).names())
                        .hasSize(2)
                        .allSatisfy(
                                ring -> assertThat(context.getBean(Rings.class).dump(ring))
                                        .isPresent()));
        assertThat(files()).hasSize(2);
    }
}
