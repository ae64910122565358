package dev.ringbuffer.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.spring.Rings;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.web.client.RestClient;

class BlackBoxTest {

    private static final int HALTED = 42;

    /** As a process, it notes more steps than the ring keeps, and ends without any shutdown. */
    @EnableAutoConfiguration
    @Import(BlackBox.class)
    static class Crashing {

        public static void main(String[] args) {
            BlackBox box = start(Path.of("."), "--spring.main.web-application-type=none")
                    .getBean(BlackBox.class);
            IntStream.rangeClosed(1, 2500).forEach(step -> box.note("step " + step));
            Runtime.getRuntime().halt(HALTED);
        }

        static ConfigurableApplicationContext start(Path directory, String web) {
            return SpringApplication.run(
                    Crashing.class,
                    web,
                    "--spring.config.name=recorder",
                    "--ringbuffer.rings.steps.journal.directory=" + directory.resolve("data"),
                    "--ringbuffer.rings.steps.dump.directory=" + directory.resolve("dumps"));
        }
    }

    @Test
    void theLastStepsBeforeACrashAreThereAtStartUpInTheViewAndInADump(@TempDir Path directory) throws Exception {
        crashIn(directory);
        List<String> last = IntStream.rangeClosed(1501, 2500)
                .mapToObj(step -> "step " + step)
                .toList();

        try (var context = Crashing.start(directory, "--server.port=0")) {
            BlackBox box = context.getBean(BlackBox.class);
            assertThat(box.beforeStart).map(BlackBox.Step::what).isEqualTo(last);

            Path dump = context.getBean(Rings.class).dump("steps").orElseThrow();
            assertThat(Files.readAllLines(dump).stream().skip(1))
                    .map(line -> JsonPath.<String>read(line, "what"))
                    .isEqualTo(last);

            box.note("started again");
            URI view = URI.create(context.getEnvironment()
                    .resolvePlaceholders(
                            "http://127.0.0.1:${local.server.port}/actuator/ringbuffers/steps/events?limit=3"));
            String events = RestClient.create().get().uri(view).retrieve().body(String.class);
            assertThat(JsonPath.<List<String>>read(events, "events[*].what"))
                    .containsExactly("started again", "step 2500", "step 2499");
        }
    }

    private static void crashIn(Path directory) throws Exception {
        Path log = directory.resolve("log");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1", // starts sooner
                        "-cp",
                        System.getProperty("java.class.path"),
                        Crashing.class.getName())
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(child.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(child.exitValue()).as(Files.readString(log)).isEqualTo(HALTED);
        } finally {
            child.destroyForcibly();
        }
    }
}
