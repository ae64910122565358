package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.Rings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The demo in this JVM, on a free port, with its files in a directory of the test's. */
final class RunningDemo extends DemoClient implements AutoCloseable {

    final ConfigurableApplicationContext context;

    RunningDemo(Path directory, String... arguments) {
        this(directory, 0, arguments);
    }

    RunningDemo(Path directory, int port, String... arguments) {
        this(SpringApplication.run(
                DemoApplication.class,
                Stream.concat(Stream.of("--server.port=" + port, "--demo.directory=" + directory), Stream.of(arguments))
                        .toArray(String[]::new)));
    }

    private RunningDemo(ConfigurableApplicationContext context) {
        super(context.getEnvironment().getProperty("local.server.port"));
        this.context = context;
    }

    void flush() {
        assertThat(context.getBean(Rings.class).flush(Duration.ofSeconds(60))).isTrue();
    }

    @Override
    public void close() {
        context.close();
    }
}
