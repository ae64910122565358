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

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.spring.RingListener;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class OperatorEndpointTest {

    private static final String PATH = "/actuator/ringbuffers/";

    static class Database {
        volatile boolean down = true;

        @RingListener("orders")
        void save(int order) {
            if (down) {
                throw new IllegalStateException();
            }
        }
    }

    /** As an application wrote it for 0.1.0. */
    static class Guarded extends RingBuffersEndpoint {
        Guarded(BeanFactory beans) {
            super(beans);
        }

        @Override
        @WriteOperation
        public WebEndpointResponse<Map<String, ?>> act(@Selector String name, String action) {
            return action.equals("pause") ? super.act(name, action) : new WebEndpointResponse<>(403);
        }
    }

    /** Without the annotation, an override takes the operation away. */
    static class ReadOnly extends RingBuffersEndpoint {
        ReadOnly(BeanFactory beans) {
            super(beans);
        }

        @Override
        public WebEndpointResponse<Map<String, ?>> act(String name, String action) {
            throw new UnsupportedOperationException();
        }
    }

    private static ConfigurableApplicationContext start(Class<?>... beans) {
        return webApplication(beans)
                .properties(
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "spring.jmx.enabled=true",
                        "management.endpoints.jmx.exposure.include=ringbuffers",
                        "management.endpoints.jmx.domain=operator",
                        "ringbuffer.rings.orders.consumer.max-attempts=-1",
                        "ringbuffer.rings.orders.consumer.backoff=1h",
                        "ringbuffer.rings.orders.consumer.dead-letter=dead",
                        "ringbuffer.rings.dead.mode=overwrite",
                        "ringbuffer.rings.first.capacity=1",
                        "ringbuffer.rings.second.capacity=1",
                        "ringbuffer.rings.history.mode=overwrite",
                        "ringbuffer.rings.history.expose-events=true")
                .run();
    }

    @Test
    void anOperatorSeesAnOutageSkipsAndReplays(CapturedOutput output) throws Exception {
        try (var context = start(Database.class)) {
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            long start = System.nanoTime();
            offer(context, "history", "tea", 5);
            offer(context, "orders", 1, 2, 3);
            // Two log lines in turn show that the monitor has been round, and so has dated the events.
            for (String probe : List.of("first", "second")) {
                IntStream.range(0, 2).forEach(ring(context, probe)::offer);
                eventually(() -> output.toString().contains("Ring '" + probe + "' lost 1"));
            }

            String orders = get(context, PATH + "orders").body();
            assertThat(JsonPath.<Integer>read(orders, "consumer.oldestAgeMillis")
                            .longValue())
                    .isBetween(1L, (System.nanoTime() - start) / 1_000_000);
            assertJson(
                    "{overwriteExpected: false, exposeEvents: false, actions: [pause, resume, clear, skip], consumer: {retrying: 1}}",
                    orders);
            assertJson(
                    "{overwriteExpected: false, holdsDeadLetters: true, actions: [clear, skip, replay]}",
                    get(context, PATH + "dead").body());
            assertJson(
                    "{overwriteExpected: true, holdsDeadLetters: false, actions: [clear]}",
                    get(context, PATH + "history").body());
            assertJson(
                    "{events: [5, tea], types: [java.lang.Integer, java.lang.String]}",
                    get(context, PATH + "history/events").body());
            assertThat(meter(meters, "oldest.age", "orders")).isPositive();
            assertThat(meter(meters, "oldest.age", "history")).isZero();
            assertThat(meter(meters, "consumer.retrying", "orders")).isOne();
            assertThat(meter(meters, "consumer.listeners", "orders")).isOne();
            assertThat(meter(meters, "overwrite.expected", "history")).isOne();
            assertThat(meter(meters, "overwrite.expected", "dead")).isZero();

            for (int i = 0; i < 3; i++) {
                int letters = i;
                eventually(() -> meter(meters, "dead.letters", "dead") == letters
                        && meter(meters, "consumer.retrying", "orders") == 1);
                assertJson(
                        "{skipped: 1}",
                        post(context, PATH + "orders", "{\"action\": \"skip\"}").body());
            }
            flush(context);
            assertThat(meter(meters, "events.dead.lettered", "orders")).isEqualTo(3);
            assertThat(meter(meters, "dead.letters", "dead")).isEqualTo(3);
            assertJson(
                    "{skipped: 0, consumer: {oldestAgeMillis: 0}}",
                    post(context, PATH + "orders", "{\"action\": \"skip\"}").body());

            context.getBean(Database.class).down = false;
            assertJson(
                    "{replayed: 1, size: 2}",
                    post(context, PATH + "dead", "{\"action\": \"replay\", \"limit\": 1}")
                            .body());
            assertThat(jmx("replay", "dead", 1)).asString().contains("replayed=1");
            flush(context);
            post(context, PATH + "orders", "{\"action\": \"pause\"}");
            assertThat(post(context, PATH + "dead", "{\"action\": \"replay\"}").body())
                    .contains("\"replayed\":0", "is paused");
            assertThat(jmx("actOnGroup", "orders", "default", "resume"))
                    .asString()
                    .contains("state=running");
            assertJson(
                    "{replayed: 1, size: 0}",
                    post(context, PATH + "dead", "{\"action\": \"replay\"}").body());
            flush(context);
            assertJson(
                    "{consumer: {replayed: 3, handled: 0, deadLettered: 3}}",
                    get(context, PATH + "orders").body());
            assertThat(meter(meters, "events.replayed", "orders")).isEqualTo(3);

            assertThat(List.of(
                            post(context, PATH + "orders", "{\"action\": \"replay\"}"),
                            post(context, PATH + "dead", "{\"action\": \"replay\", \"limit\": -1}"),
                            post(context, PATH + "dead", "{\"action\": \"replay\", \"limit\": \"all\"}"),
                            post(context, PATH + "dead", "{\"action\": \"skip\", \"limit\": 5}")))
                    .extracting(HttpResponse::statusCode)
                    .containsOnly(400);
        }
    }

    @Test
    void aSubclassThatOverridesTheReleasedActionKeepsTheSay() throws Exception {
        try (var context = start(Guarded.class)) {
            assertThat(post(context, PATH + "orders", "{\"action\": \"pause\"}").statusCode())
                    .isEqualTo(200);
            assertThat(post(context, PATH + "dead", "{\"action\": \"replay\", \"limit\": 1}")
                            .statusCode())
                    .isEqualTo(403);
            assertThatThrownBy(() -> jmx("replay", "dead", 1)).hasStackTraceContaining("takes no limit");
        }
        try (var context = start(ReadOnly.class)) {
            assertThat(post(context, PATH + "orders", "{\"action\": \"pause\"}").statusCode())
                    .isEqualTo(405);
        }
    }

    private static double meter(MeterRegistry meters, String name, String ring) {
        return meters.get("ringbuffer." + name)
                .tag("ring", ring)
                .meter()
                .measure()
                .iterator()
                .next()
                .getValue();
    }

    private static Object jmx(String operation, Object... arguments) throws Exception {
        return ManagementFactory.getPlatformMBeanServer()
                .invoke(new ObjectName("operator:type=Endpoint,name=Ringbuffers"), operation, arguments, null);
    }

    private static void assertJson(String atLeast, String body) throws Exception {
        JSONAssert.assertEquals(atLeast, body, JSONCompareMode.STRICT_ORDER);
    }
}
