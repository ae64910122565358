package dev.ringbuffer.spring.actuate;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.get;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.post;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.springframework.context.ConfigurableApplicationContext;

class EndpointTest {

    private static final String PATH = "/actuator/ringbuffers";

    static class Picky {
        @RingListener("orders")
        void save(int order) {
            if (order == 0) {
                throw new IllegalStateException("secret");
            }
        }
    }

    public record Dated(Instant at) {}

    static class Opaque {
        @Override
        public String toString() {
            return "opaque";
        }
    }

    public record Broken(int value) {
        @Override
        public int value() {
            throw new IllegalStateException();
        }
    }

    private static ConfigurableApplicationContext context;

    @BeforeAll
    static void start() {
        context = webApplication(Picky.class)
                .properties(
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "ringbuffer.rings.orders.capacity=4",
                        "ringbuffer.rings.idle.capacity=2",
                        "spring.jmx.enabled=true",
                        "management.endpoints.jmx.exposure.include=ringbuffers",
                        "management.endpoints.jmx.domain=rings",
                        "ringbuffer.rings.odd.expose-events=true",
                        "ringbuffer.rings.audit.mode=overwrite",
                        "ringbuffer.rings.audit.expose-events=true")
                .run();
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @Test
    void countsEveryFateInTheEndpointAndTheMeters() throws Exception {
        assertThat(act("orders", "pause").body()).contains("\"paused\"");
        offer(context, "orders", 9);
        act("orders", "clear");
        IntStream.range(0, 6).forEach(ring(context, "orders")::offer);
        assertThat(get(context, "/actuator/health").statusCode())
                .as("a full ring is healthy")
                .isEqualTo(200);
        act("orders", "resume");
        flush(context);

        String body = get(context, PATH + "/orders").body();
        JSONAssert.assertEquals("""
                {"mode": "producer-consumer", "capacity": 4, "size": 0, "peakSize": 4, "fill": 0,
                 "offered": 7, "accepted": 5, "consumed": 4,
                 "lost": {"total": 4, "rejected": 2, "overwritten": 0, "discarded": 1, "failed": 1},
                 "consumer": {"state": "running", "handled": 3, "deadLettered": 0, "inFlight": 0, "busyMillis": 0,
                   "lastError": {"type": "java.lang.IllegalStateException"}}}""", body, false);
        assertThat(body).contains("#save", "\"at\"").doesNotContain("secret");
        assertThat(get(context, PATH).body()).startsWith("{\"rings\":{").contains("\"orders\":" + body);

        System.gc();
        eventually(() -> context.getBean(MeterRegistry.class)
                        .get("ringbuffer.batch")
                        .tag("ring", "orders")
                        .timer()
                        .count()
                == 1);
        assertThat(meters("orders"))
                .containsAllEntriesOf(Map.of(
                        "capacity",
                        4.0,
                        "events.accepted",
                        5.0,
                        "events.consumed",
                        4.0,
                        "events.handled",
                        3.0,
                        "events.lost rejected",
                        2.0,
                        "events.lost discarded",
                        1.0,
                        "events.lost failed",
                        1.0));
    }

    @Test
    void anUnusedRingHasAllItsMetersAndNoConsumer() throws Exception {
        Map<String, Double> meters = meters("idle");
        assertThat(meters.remove("capacity")).isEqualTo(2);
        assertThat(meters)
                .containsOnlyKeys(
                        "size",
                        "fill",
                        "overwrite.expected",
                        "dead.letters",
                        "oldest.age",
                        "consumer.listeners",
                        "consumer.retrying",
                        "consumer.busy",
                        "batch",
                        "events.dead.lettered",
                        "events.replayed",
                        "events.replay.failures",
                        "events.accepted",
                        "events.consumed",
                        "events.handled",
                        "events.lost rejected",
                        "events.lost overwritten",
                        "events.lost discarded",
                        "events.lost failed");
        assertThat(meters.values()).containsOnly(0.0);
        assertThat(get(context, PATH + "/idle").body()).doesNotContain("\"consumer\"");
    }

    @Test
    void showsTheNewestEventsWithoutConsumingThem() throws Exception {
        offer(
                context,
                "audit",
                "old",
                new Dated(Instant.EPOCH),
                new Opaque(),
                new Broken(1),
                new FailedEvent("r", "l", "<b>\"", new IOException("why")));
        JSONAssert.assertEquals(
                """
                {"events": [
                  {"ring": "r", "listener": "l", "event": "<b>\\"", "error": {"class": "java.io.IOException", "message": "why"}},
                  "%1$s$Broken", "%1$s$Opaque", {"at": "1970-01-01T00:00:00Z"}],
                 "types": ["dev.ringbuffer.spring.FailedEvent", "%1$s$Broken", "%1$s$Opaque", "%1$s$Dated"]}""".formatted(EndpointTest.class.getName()),
                get(context, PATH + "/audit/events?limit=4").body(),
                true);
        assertThat(get(context, PATH + "/audit/events").body()).contains("\"old\"],");
        assertThat(ring(context, "audit").size()).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({
        "/gone, 404",
        "/gone/events, 404",
        "/orders/events, 404",
        "/audit/other, 404",
        "/audit/events?limit=-1, 400",
        "/audit/events?limit=x, 400"
    })
    void refusesABadRead(String path, int status) throws Exception {
        assertThat(get(context, PATH + path).statusCode()).isEqualTo(status);
    }

    @Test
    void refusesABadAction() throws Exception {
        assertThat(act("idle", "explode").statusCode()).isEqualTo(400);
        assertThat(post(context, PATH + "/idle", "{}").statusCode()).isEqualTo(400);
        assertThat(act("gone", "pause").statusCode()).isEqualTo(404);
    }

    @Test
    void isReadOnlyByDefault() throws Exception {
        try (var plain = webApplication().run("--ringbuffer.rings.a.capacity=1")) {
            assertThat(get(plain, PATH + "/a").statusCode()).isEqualTo(200);
            assertThat(post(plain, PATH + "/a", "{\"action\": \"clear\"}").statusCode())
                    .isEqualTo(405);
        }
    }

    private static HttpResponse<String> act(String ring, String action) throws Exception {
        return post(context, PATH + "/" + ring, "{\"action\": \"" + action + "\"}");
    }

    private static Map<String, Double> meters(String ring) {
        Map<String, Double> values = new HashMap<>();
        for (var meter : io.micrometer.core.instrument.search.Search.in(context.getBean(MeterRegistry.class))
                .tags("ring", ring, "mode", "producer-consumer")
                .meters()) {
            String reason = meter.getId().getTag("reason");
            values.put(
                    meter.getId().getName().replace("ringbuffer.", "") + (reason == null ? "" : " " + reason),
                    meter.measure().iterator().next().getValue());
        }
        return values;
    }

    public record Login(String user, @JsonIgnore String password) {
        @Override
        public String user() {
            throw new IllegalStateException();
        }
    }

    public record OnlySecret(@JsonIgnore String password) {}

    public record Lazy(Object items, Stream<String> more) {}

    @Test
    void oddEventsLeakNothingBreakNothingAndStayWhole() throws Exception {
        Iterator<String> items = List.of("item").iterator();
        Lazy lazy = new Lazy(List.of(items), Stream.of("more"));
        Object deep = "core";
        for (int depth = 0; depth < 999; depth++) {
            deep = List.of(deep);
        }
        Exception mute = new Exception() {
            @Override
            public String getMessage() {
                throw new AssertionError();
            }
        };
        offer(
                context,
                "odd",
                new Login("u", "hunter2"),
                new OnlySecret("hunter2"),
                lazy,
                items,
                deep,
                mute,
                "\ud800",
                Double.NaN);

        HttpResponse<String> response = get(context, PATH + "/odd/events");

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.body())
                .contains("$Login", "$OnlySecret", "{\"items\":[null]")
                .doesNotContain("hunter2");
        assertThat(items).hasNext();
        assertThat(lazy.more()).containsExactly("more");
    }

    @Test
    void overJmxAnUnknownRingIsAnError() throws Exception {
        assertThat(jmx("act", "idle", "resume")).asString().contains("capacity=2");
        assertThat(jmx("ring", "idle")).asString().contains("capacity=2");
        assertThatThrownBy(() -> jmx("act", "gone", "pause")).hasStackTraceContaining("There is no ring 'gone'");
        assertThatThrownBy(() -> jmx("ring", "gone")).hasStackTraceContaining("There is no ring 'gone'");
        assertThatThrownBy(() -> jmx("events", "idle", "events", null)).hasStackTraceContaining("expose-events");
    }

    private static Object jmx(String operation, Object... arguments) throws Exception {
        return ManagementFactory.getPlatformMBeanServer()
                .invoke(new ObjectName("rings:type=Endpoint,name=Ringbuffers"), operation, arguments, null);
    }
}
