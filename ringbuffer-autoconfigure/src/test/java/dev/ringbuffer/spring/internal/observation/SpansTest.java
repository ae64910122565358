package dev.ringbuffer.spring.internal.observation;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** With Boot's own tracing, the OpenTelemetry bridge and an exporter in memory. */
@ExtendWith(OutputCaptureExtension.class)
class SpansTest {

    static class Listeners {
        final List<String> traceIds = new CopyOnWriteArrayList<>();
        final AtomicInteger tries = new AtomicInteger();

        @Bean
        InMemorySpanExporter exporter() {
            return InMemorySpanExporter.create();
        }

        @RingListener("singleOrders")
        @RingListener("propagated")
        @RingListener("asks")
        @RingListener("unobserved")
        void one(String event) {
            traceIds.add(String.valueOf(MDC.get("traceId")));
            if (event.equals("flaky") && tries.incrementAndGet() == 1) {
                throw new IllegalStateException("down");
            }
        }

        @RingListener("reactive")
        Mono<Void> subscribed(String event) {
            return Mono.deferContextual(context -> {
                Observation own = context.get(ObservationThreadLocalAccessor.KEY);
                own.scoped(() -> traceIds.add(MDC.get("traceId")));
                return Mono.empty();
            });
        }

        @RingListener("batches")
        void many(List<String> events) {}

        @RingListener("records")
        void record(byte[] record) {}
    }

    static class Shop {
        @RingCapture("singleOrders")
        @RingCapture("propagated")
        public Mono<String> place(String order) {
            return Mono.just(order).publishOn(Schedulers.parallel());
        }
    }

    private static ConfigurableApplicationContext context;

    @BeforeAll
    static void start() {
        context = application(Listeners.class, Shop.class)
                .properties(
                        "management.tracing.sampling.probability=1",
                        "ringbuffer.defaults.observation-enabled=true",
                        "ringbuffer.rings.singleOrders.consumer.max-attempts=2",
                        "ringbuffer.rings.propagated.propagate-context=true",
                        "ringbuffer.rings.propagated.capture.max-wait=1h",
                        "ringbuffer.rings.reactive.capacity=8",
                        "ringbuffer.rings.asks.mode=request-response",
                        "ringbuffer.rings.batches.consumer.max-delay=1h",
                        "ringbuffer.rings.records.records.memory=64KB",
                        "ringbuffer.rings.unobserved.observation-enabled=false")
                .run();
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    /** Writes inside an observation, as a web request does. */
    private static void asWriter(String name, Runnable write) {
        Observation.createNotStarted(name, context.getBean(ObservationRegistry.class))
                .observe(write);
    }

    private static Map<String, List<SpanData>> takeSpans() {
        flush(context);
        assertThat(context.getBean(SdkTracerProvider.class)
                        .forceFlush()
                        .join(30, TimeUnit.SECONDS)
                        .isSuccess())
                .isTrue();
        InMemorySpanExporter exporter = context.getBean(InMemorySpanExporter.class);
        List<SpanData> spans = exporter.getFinishedSpanItems();
        exporter.reset();
        return spans.stream().collect(Collectors.groupingBy(SpanData::getName));
    }

    private static Map<String, String> attributesOf(SpanData span) {
        Map<String, String> attributes = new HashMap<>();
        span.getAttributes().forEach((key, value) -> attributes.put(key.getKey(), value.toString()));
        return attributes;
    }

    @ParameterizedTest
    @ValueSource(strings = {"singleOrders", "propagated", "asks"})
    void aSingleEventsSpanIsAChildOfItsWriters(String ring) {
        Rings rings = context.getBean(Rings.class);
        asWriter(
                "writer",
                ring.equals("asks")
                        ? () -> rings.requests(ring).request("tea").join()
                        : () -> offer(context, ring, "tea"));

        Map<String, List<SpanData>> spans = takeSpans();
        SpanData writer = spans.get("writer").get(0);
        assertThat(spans.get("process " + ring)).singleElement().satisfies(span -> {
            assertThat(span.getParentSpanId()).isEqualTo(writer.getSpanId());
            assertThat(span.getTraceId()).isEqualTo(writer.getTraceId());
            assertThat(span.getKind()).isEqualTo(SpanKind.CONSUMER);
            assertThat(attributesOf(span))
                    .containsEntry("messaging.system", "ringbuffer")
                    .containsEntry("messaging.operation.type", "process")
                    .containsEntry("messaging.destination.name", ring)
                    .doesNotContainKey("messaging.batch.message_count");
        });
        assertThat(context.getBean(Listeners.class).traceIds).endsWith(writer.getTraceId());
    }

    @Test
    void aReactiveWritersTraceComesFromItsReactorContext() {
        Observation writer = Observation.start("writer", context.getBean(ObservationRegistry.class));
        context.getBean(Shop.class)
                .place("tea")
                .contextWrite(own -> own.put(ObservationThreadLocalAccessor.KEY, writer))
                .block();
        writer.stop();
        Map<String, List<SpanData>> spans = takeSpans();
        assertThat(Stream.of("singleOrders", "propagated"))
                .map(ring -> spans.get("process " + ring).get(0).getParentSpanId())
                .containsOnly(spans.get("writer").get(0).getSpanId());
    }

    @Test
    void aReactiveListenerHasItsSpanInItsReactorContext() {
        asWriter("writer", () -> offer(context, "reactive", "tea"));
        String trace = takeSpans().get("writer").get(0).getTraceId();
        assertThat(context.getBean(Listeners.class).traceIds).endsWith(trace);
    }

    @Test
    void aBatchHasOneSpanThatIsLinkedToEachWriterOnce() {
        asWriter("writer", () -> offer(context, "batches", "a", "b"));
        asWriter("writer", () -> offer(context, "batches", "c"));
        offer(context, "batches", "untraced");

        Map<String, List<SpanData>> spans = takeSpans();
        assertThat(spans.get("process batches")).singleElement().satisfies(span -> {
            assertThat(span.getParentSpanContext().isValid()).isFalse();
            assertThat(span.getLinks())
                    .extracting(link -> link.getSpanContext().getSpanId())
                    .containsExactlyElementsOf(spans.get("writer").stream()
                            .map(SpanData::getSpanId)
                            .toList());
            assertThat(attributesOf(span)).containsEntry("messaging.batch.message_count", "4");
        });
    }

    @Test
    void eachTryHasASpanAndAFailedOneHasTheError() {
        asWriter("writer", () -> offer(context, "singleOrders", "flaky"));

        Map<String, List<SpanData>> spans = takeSpans();
        List<SpanData> tries = spans.get("process singleOrders");
        assertThat(tries)
                .extracting(SpanData::getParentSpanId)
                .containsOnly(spans.get("writer").get(0).getSpanId());
        assertThat(tries)
                .map(span -> span.getStatus().getStatusCode() == StatusCode.ERROR)
                .containsExactly(true, false);
        assertThat(tries.get(0).getEvents()).extracting(EventData::getName).containsExactly("exception");
        assertThat(attributesOf(tries.get(0))).containsEntry("error.type", "java.lang.IllegalStateException");
    }

    @Test
    void aRecordsSpanHasNoParentAndARingThatIsOffHasNoSpan() {
        asWriter("writer", () -> {
            context.getBean(Rings.class).records("records").write(new byte[1]);
            offer(context, "unobserved", "tea");
        });

        Map<String, List<SpanData>> spans = takeSpans();
        assertThat(spans).containsOnlyKeys("writer", "process records");
        assertThat(spans.get("process records").get(0).getParentSpanContext().isValid())
                .isFalse();
        assertThat(context.getBean(Listeners.class).traceIds).endsWith("null");
    }

    @ParameterizedTest
    @ValueSource(strings = {"onStart", "onScopeOpened", "onScopeClosed", "onStop"})
    void aBrokenHandlerChangesNoFateAlsoWithoutTracing(String broken, CapturedOutput output) {
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(mock(ObservationHandler.class, call -> {
            if (call.getMethod().getName().equals(broken)) {
                throw new IllegalStateException();
            }
            return call.getMethod().getName().equals("supportsContext") ? true : null;
        }));
        rings("a.observation-enabled=true")
                .withClassLoader(new FilteredClassLoader("io.micrometer.tracing"))
                .withBean(ObservationRegistry.class, () -> registry)
                .run(bare -> {
                    List<Object> seen = new CopyOnWriteArrayList<>();
                    bare.getBean(Rings.class).listen("a", Object.class, seen::addAll);
                    offer(bare, "a", 1);
                    flush(bare);
                    assertThat(seen).containsExactly(1);
                    assertThat(loops(bare, "a").handled()).isOne();
                });
        assertThat(output).contains("an observation handler failed");
    }

    @Test
    void withoutARegistryItWarns(CapturedOutput output) {
        rings("a.observation-enabled=true").run(bare -> offer(bare, "a", 1));

        assertThat(output).contains("Ring 'a' has observation-enabled, but there is no single ObservationRegistry");
    }
}
