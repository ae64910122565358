package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.get;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.post;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.context.ConfigurableApplicationContext;

/** What scripts and dashboards written for 0.1.0 rely on. Fields and meters may be added, but none may go or change. */
class ReleasedOperationsTest {

    private static final String PATH = "/actuator/ringbuffers";

    static class Listeners {
        @RingListener("objects")
        void save(String event) {
            if (event.equals("bad")) {
                throw new IllegalStateException();
            }
        }

        @RingListener("requests")
        String answer(String request) {
            return request;
        }
    }

    /** The only way in which 0.1.0 let an application replace the endpoint. */
    @SuppressWarnings("deprecation")
    static class OwnEndpoint extends RingBuffersEndpoint {
        OwnEndpoint(
                dev.ringbuffer.spring.support.RingRegistry registry,
                dev.ringbuffer.spring.support.EventJson json,
                dev.ringbuffer.spring.support.Dumps dumps) {
            super(registry, json, dumps);
        }

        @Override
        @ReadOperation
        public Map<String, ?> rings() {
            return Map.of("own", super.rings());
        }
    }

    public record Order(int id) {}

    @TempDir
    static Path dumps;

    private static ConfigurableApplicationContext context;

    @BeforeAll
    static void start() {
        context = webApplication(Listeners.class)
                .properties(
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "management.endpoint.health.show-components=always",
                        "ringbuffer.rings.objects.capacity=4",
                        "ringbuffer.rings.requests.mode=request-response",
                        "ringbuffer.rings.requests.capacity=8",
                        "ringbuffer.rings.records.mode=mpmc",
                        "ringbuffer.rings.records.records.memory=64KB",
                        "ringbuffer.rings.records.expose-events=true",
                        "ringbuffer.rings.history.mode=overwrite",
                        "ringbuffer.rings.history.capacity=64",
                        "ringbuffer.rings.history.expose-events=true",
                        "ringbuffer.rings.history.dump.directory=" + dumps,
                        "ringbuffer.rings.history.dump.min-interval=1h",
                        "ringbuffer.rings.scratch.capacity=2")
                .run();
        Rings rings = context.getBean(Rings.class);
        offer(context, "objects", "good", "bad");
        for (int id = 1; id <= 65; id++) {
            offer(context, "history", new Order(id));
        }
        assertThat(rings.records("records").write(new byte[] {1, 2, 3})).isTrue();
        assertThat(rings.requests("requests").request("tea").join()).isEqualTo("tea");
        flush(context);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # ring,   mode,              capacity, size, offered, consumed, overwritten, failed, handled
            objects,  producer-consumer, 4,        0,    2,       2,        0,           1,      1
            requests, request-response,  8,        0,    1,       1,        0,           0,      1
            records,  mpmc,              65536,    1,    1,       0,        0,           0,
            history,  overwrite,         64,       64,   65,      0,        1,           0,
            """)
    void everyKindOfRingKeepsItsFields(
            String ring,
            String mode,
            int capacity,
            int size,
            int offered,
            int consumed,
            int overwritten,
            int failed,
            Integer handled)
            throws Exception {
        Map<String, Object> listed = JsonPath.read(ok(get(context, PATH)), "rings." + ring);
        Map<String, Object> alone = JsonPath.read(ok(get(context, PATH + "/" + ring)), "$");
        assertThat(List.of(listed, alone)).allSatisfy(json -> {
            assertThat(json)
                    .containsAllEntriesOf(Map.of(
                            "mode",
                            mode,
                            "capacity",
                            capacity,
                            "size",
                            size,
                            "offered",
                            offered,
                            "accepted",
                            offered,
                            "consumed",
                            consumed));
            assertThat(json.get("peakSize")).isInstanceOf(Integer.class);
            assertThat(json.get("fill")).isInstanceOf(Number.class);
            assertThat(JsonPath.<Map<String, Object>>read(json, "lost"))
                    .containsAllEntriesOf(Map.of(
                            "total",
                            overwritten + failed,
                            "rejected",
                            0,
                            "overwritten",
                            overwritten,
                            "discarded",
                            0,
                            "failed",
                            failed));
            if (handled == null) {
                assertThat(json).doesNotContainKey("consumer");
            } else {
                Map<String, Object> consumer = JsonPath.read(json, "consumer");
                assertThat(consumer)
                        .containsAllEntriesOf(
                                Map.of("state", "running", "handled", handled, "deadLettered", 0, "inFlight", 0));
                assertThat(consumer.get("busyMillis")).isInstanceOf(Integer.class);
                assertThat(consumer.containsKey("lastError")).isEqualTo(failed > 0);
            }
        });
    }

    @Test
    void theLastErrorKeepsItsFields() throws Exception {
        Map<String, String> error = JsonPath.read(ok(get(context, PATH + "/objects")), "consumer.lastError");
        assertThat(error)
                .containsEntry("listener", context.getBeanNamesForType(Listeners.class)[0] + "#save")
                .containsEntry("type", "java.lang.IllegalStateException");
        assertThat(Instant.parse(error.get("at"))).isAfterOrEqualTo(Instant.ofEpochMilli(context.getStartupDate()));
    }

    @Test
    void theEventsViewShowsTheNewestFirst() throws Exception {
        assertJson("{events: [{id: 65}, {id: 64}]}", get(context, PATH + "/history/events?limit=2"));
        assertJson("{events: ['AQID']}", get(context, PATH + "/records/events"));
        assertThat(JsonPath.<List<?>>read(ok(get(context, PATH + "/history/events")), "events"))
                .hasSize(50);
    }

    @Test
    void actionsAnswerWithTheRing() throws Exception {
        assertJson("{capacity: 4, consumer: {state: 'paused'}}", act("objects", "pause"));
        assertJson("{capacity: 4, consumer: {state: 'running'}}", act("objects", "resume"));
        offer(context, "scratch", "tea");
        assertJson("{size: 0, lost: {discarded: 1}}", act("scratch", "clear"));
    }

    @Test
    void aDumpAnswersWithItsFileOrAnError() throws Exception {
        assertThat(Path.of(JsonPath.<String>read(ok(act("history", "dump")), "file")))
                .isRegularFile()
                .hasParent(dumps);
        HttpResponse<String> tooSoon = act("history", "dump");
        assertThat(tooSoon.statusCode()).isEqualTo(429);
        assertThat(JsonPath.<String>read(tooSoon.body(), "error")).isNotBlank();
    }

    @Test
    void refusalsKeepTheirStatus() throws Exception {
        assertThat(List.of(
                        get(context, PATH + "/unknown"),
                        get(context, PATH + "/objects/events"),
                        act("unknown", "pause")))
                .extracting(HttpResponse::statusCode)
                .containsOnly(404);
        assertThat(List.of(
                        get(context, PATH + "/history/events?limit=-1"),
                        act("objects", "unknown"),
                        act("objects", "dump")))
                .extracting(HttpResponse::statusCode)
                .containsOnly(400);
    }

    @Test
    void theHealthContributorKeepsItsName() throws Exception {
        assertJson("{components: {ringBuffers: {status: 'UP'}}}", get(context, "/actuator/health"));
    }

    /** A new tag or reason on a released meter would change what its queries add up, so those are exact. */
    @ParameterizedTest
    @CsvSource({
        "objects, producer-consumer, capacity GAUGE null",
        "requests, request-response, capacity GAUGE null",
        "records, mpmc, memory GAUGE bytes",
        "history, overwrite, capacity GAUGE null"
    })
    void metersKeepTheirTypesUnitsAndTags(String ring, String mode, String room) {
        List<String> released = new ArrayList<>();
        for (String meter : List.of(
                room,
                "size GAUGE null",
                "fill GAUGE null",
                "consumer.busy GAUGE seconds",
                "batch TIMER seconds",
                "events.accepted COUNTER null",
                "events.consumed COUNTER null",
                "events.handled COUNTER null")) {
            released.add("ringbuffer.%s [mode=%s, ring=%s]".formatted(meter, mode, ring));
        }
        for (String reason : List.of("rejected", "overwritten", "discarded", "failed")) {
            released.add(
                    "ringbuffer.events.lost COUNTER null [mode=%s, reason=%s, ring=%s]".formatted(mode, reason, ring));
        }
        assertThat(context.getBean(MeterRegistry.class).getMeters())
                .map(Meter::getId)
                .filteredOn(id -> ring.equals(id.getTag("ring"))
                        && released.stream().anyMatch(meter -> meter.startsWith(id.getName() + " ")))
                .map(id -> "%s %s %s %s"
                        .formatted(
                                id.getName(),
                                id.getType(),
                                id.getBaseUnit(),
                                id.getTags().stream()
                                        .map(tag -> tag.getKey() + "=" + tag.getValue())
                                        .toList()))
                .containsExactlyInAnyOrderElementsOf(released);
    }

    @Test
    void alertsKeepTheirNames() throws Exception {
        assertThat(Files.readAllLines(Path.of("../ops/prometheus/ringbuffer.rules.yml")))
                .map(String::strip)
                .contains(
                        "- alert: RingBufferLosingEvents",
                        "- alert: RingBufferNearlyFull",
                        "- alert: RingBufferListenerStalled");
    }

    @Test
    void anApplicationCanReplaceTheEndpoint() throws Exception {
        try (var own = webApplication(OwnEndpoint.class)
                .properties(
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "ringbuffer.rings.orders.expose-events=true",
                        "ringbuffer.rings.orders.dump.directory=" + dumps)
                .run()) {
            assertThat(own.getBean(RingBuffersEndpoint.class)).isInstanceOf(OwnEndpoint.class);
            offer(own, "orders", new Order(1));
            assertJson("{own: {rings: {orders: {size: 1}}}}", get(own, PATH));
            assertJson("{events: [{id: 1}]}", get(own, PATH + "/orders/events"));
            assertThat(ok(post(own, PATH + "/orders", "{\"action\": \"dump\"}")))
                    .contains(".jsonl");
        }
    }

    private static HttpResponse<String> act(String ring, String action) throws Exception {
        return post(context, PATH + "/" + ring, "{\"action\": \"" + action + "\"}");
    }

    private static void assertJson(String atLeast, HttpResponse<String> response) throws Exception {
        JSONAssert.assertEquals(atLeast, ok(response), JSONCompareMode.STRICT_ORDER);
    }

    private static String ok(HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }
}
