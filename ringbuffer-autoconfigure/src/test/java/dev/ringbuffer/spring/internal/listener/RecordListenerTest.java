package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.get;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordListenerTest {

    static class Tracer {
        final List<String> singly = new CopyOnWriteArrayList<>();
        final List<String> batched = new CopyOnWriteArrayList<>();
        final AtomicBoolean failOnce = new AtomicBoolean(true);

        @RingListener("trace")
        void one(byte[] record) {
            singly.add(new String(record, UTF_8));
        }

        @RingListener("trace")
        void many(List<ByteBuffer> records) {
            List<String> texts = records.stream()
                    .map(record -> UTF_8.decode(record).toString())
                    .toList();
            if (failOnce.getAndSet(false)) {
                throw new IllegalStateException();
            }
            batched.addAll(texts);
        }
    }

    static class Traced {
        @RingCapture("trace")
        public Object call(Object result) {
            return result;
        }
    }

    record Injected(RecordRing traceRing) {}

    @ParameterizedTest
    @CsvSource({"producer-consumer, 1", "producer-consumer, 4", "overwrite, 1", "overwrite, 4", "mpmc, 1"})
    void capturedRecordsAreBatchedRetriedAndDrainedAtShutdown(String mode, int lanes) {
        rings(
                        "trace.mode=" + mode,
                        "trace.records.memory=1 mb",
                        "trace.records.max-length=16B",
                        "trace.records.lanes=" + lanes,
                        "trace.consumer.max-delay=1h",
                        "trace.consumer.max-attempts=2",
                        "trace.consumer.backoff=1ms")
                .withBean(Tracer.class)
                .withBean(Traced.class)
                .withBean(Injected.class)
                .run(context -> {
                    Tracer tracer = context.getBean(Tracer.class);
                    RecordRing ring = context.getBean(Injected.class).traceRing();
                    Stream.of("größe", "bytes".getBytes(UTF_8), "longer than sixteen bytes", 42)
                            .forEach(context.getBean(Traced.class)::call);
                    context.close();
                    assertThat(tracer.singly).containsExactly("größe", "bytes").isEqualTo(tracer.batched);
                    assertThat(ring.stats())
                            .extracting("capacity", "consumed", "rejected")
                            .containsExactly(1L << 20, 2L, 2L);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite", "mpmc"})
    void aParkedLoopWakesForEveryRecord(String mode) {
        rings("trace.mode=" + mode, "trace.records.memory=32KB").run(context -> {
            Rings rings = context.getBean(Rings.class);
            flush(context);
            Semaphore arrived = new Semaphore(0);
            rings.listen("trace", ByteBuffer.class, batch -> arrived.release(batch.size()));
            flush(context);
            for (int i = 0; i < 2000; i++) {
                rings.records("trace").write(new byte[100]);
                assertThat(arrived.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
            }
        });
    }

    @Test
    void showsInTheEndpointAndTheMeters() throws Exception {
        try (var context = webApplication()
                .run("--ringbuffer.rings.trace.records.memory=64KB", "--ringbuffer.rings.trace.expose-events=true")) {
            Stream.of("a", "b", "c")
                    .forEach(text -> context.getBean(RecordRing.class).write(text.getBytes(UTF_8)));
            assertThat(get(context, "/actuator/ringbuffers/trace/events?limit=2")
                            .body())
                    .isEqualTo("{\"events\":[\"Yw==\",\"Yg==\"],\"types\":[\"byte[]\",\"byte[]\"]}");
            assertThat(get(context, "/actuator/ringbuffers/trace").body()).contains("\"capacity\":65536", "\"size\":3");
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            assertThat(meters.get("ringbuffer.memory").gauge().value()).isEqualTo(65536);
            assertThat(meters.find("ringbuffer.capacity").meters()).isEmpty();
        }
    }

    static class ForStrings {
        @RingListener("trace")
        void on(String text) {}
    }

    record WrongKind(Ring<String> traceRing) {}

    @Test
    void refusesWhatContradictsARecordRing() {
        String memory = "trace.records.memory=1MB";
        assertRefused(rings(memory, "trace.capacity=5"), "trace.capacity=5", "records.memory");
        assertRefused(rings("trace.records.lanes=2"), "trace.records.lanes=2", "records.memory");
        assertRefused(rings(memory, "trace.mode=mpmc", "trace.records.lanes=2"), "trace.records.lanes=2", "mpmc");
        assertRefused(rings(memory, "trace.mode=request-response"), "trace.records.memory=1MB", "request-response");
        assertRefused(rings("trace.records.memory=1KB"), "trace.records.memory=1KB", "from 5KB");
        assertRefused(rings("trace.records.memory=8GB"), "trace.records.memory=8GB", "1GB");
        assertRefused(rings(memory).withBean(ForStrings.class), "ForStrings#on", "java.lang.String", "ByteBuffer");
        assertRefused(rings(memory).withBean(WrongKind.class), "'trace' is a RecordRing", "traceRing");
        assertRefused(rings(memory, "a.consumer.dead-letter=trace"), "a.consumer.dead-letter", "not an object ring");
    }
}
