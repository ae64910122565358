package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.json.JSONObject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;

/** Dump format 1. The files in {@code dumps-0.1.0} are what release 0.1.0 wrote for this scenario; never renew them. */
class ReleasedDumpTest {

    private static final Path RELEASED = Path.of("src/test/resources/dumps-0.1.0");

    public record Order(String product, BigDecimal price) {}

    static class Stuck {
        final CountDownLatch called = new CountDownLatch(1);

        @RingListener("stuck")
        void save(String event) throws InterruptedException {
            called.countDown();
            new CountDownLatch(1).await(); // until shutdown interrupts it
        }
    }

    @TempDir
    static Path written;

    @BeforeAll
    static void writeDumps() {
        rings(
                        "objects.capacity=8",
                        "records.records.memory=64KB",
                        "stuck.capacity=4",
                        "stuck.consumer.shutdown-timeout=50ms")
                .withPropertyValues("ringbuffer.defaults.dump.directory=" + written)
                .withBean(Stuck.class)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Order order = new Order("tea", new BigDecimal("1.10"));
                    Exception error = new IllegalStateException("sold out");
                    offer(context, "objects", "a \"line\"\nof thé", 7, true, List.of(1, 2), order, error);
                    offer(context, "objects", new FailedEvent("orders", "writer#save", order, error));
                    offer(
                            context,
                            "objects",
                            new CapturedCall(
                                    "Shop#place",
                                    Arrays.asList("tea", null),
                                    order,
                                    null,
                                    Instant.EPOCH,
                                    Duration.ofMillis(5)));
                    assertThat(ring(context, "objects").offer("one too many")).isFalse();
                    assertThat(rings.dump("objects")).isPresent();

                    assertThat(rings.records("records").write(new byte[] {1, 2, -1, -2}))
                            .isTrue();
                    assertThat(rings.dump("records")).isPresent();

                    offer(context, "stuck", "in hand");
                    assertThat(context.getBean(Stuck.class).called.await(30, TimeUnit.SECONDS))
                            .isTrue();
                    offer(context, "stuck", "waiting");
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"objects", "records", "stuck"})
    void aDumpHasTheLinesThatTheReleaseWrote(String ring) throws Exception {
        List<String> released = lines(RELEASED, ring);
        List<String> today = lines(written, ring);
        assertThat(today.subList(1, today.size())).isEqualTo(released.subList(1, released.size()));

        JSONObject header = new JSONObject(released.get(0));
        header.remove("at");
        JSONObject consumer = header.getJSONObject("counts").optJSONObject("consumer");
        if (consumer != null) {
            consumer.remove("busyMillis");
            consumer.remove("lastError"); // the interrupted listener may throw before or after the dump
        }
        JSONAssert.assertEquals(header.toString(), today.get(0), JSONCompareMode.STRICT_ORDER);
        assertThat(Instant.parse(JsonPath.<String>read(today.get(0), "at"))).isAfter(Instant.EPOCH);
    }

    private static List<String> lines(Path directory, String ring) throws Exception {
        try (Stream<Path> all = Files.list(directory)) {
            List<Path> files = all.filter(file -> file.getFileName().toString().startsWith(ring))
                    .toList();
            assertThat(files).hasSize(1);
            assertThat(files.get(0).getFileName().toString()).matches(ring + "-\\d{8}T\\d{6}\\.\\d{9}Z-\\d+\\.jsonl");
            String text = Files.readString(files.get(0));
            assertThat(text).endsWith("\n");
            return text.lines().toList();
        }
    }
}
