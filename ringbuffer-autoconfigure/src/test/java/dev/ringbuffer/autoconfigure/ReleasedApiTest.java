package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoInteractions;

import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.FailureHandler;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.drain.WaitStrategy;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** What Java code written for 0.1.0 relies on, beyond the signatures that {@code .ci/compatibility} holds. */
class ReleasedApiTest {

    static class Orders {
        final CompletableFuture<String> saved = new CompletableFuture<>();

        @RingListener("orders")
        void save(String order) {
            saved.complete(order);
        }
    }

    /** A record pattern names every component, in order, so even a new one would break it. */
    @Test
    void recordsKeepTheirComponents() {
        assertComponents(
                RingStats.class, "capacity size peakSize fill accepted rejected consumed overwritten discarded");
        assertComponents(DrainSettings.class, "concurrency batchSize maxDelay waitStrategy retry shutdownTimeout");
        assertComponents(DrainSettings.Retry.class, "maxAttempts backoff maxBackoff splitOnFailure");
        assertComponents(DrainStats.class, "state handled deadLettered failed inFlight busy deadLoops lastError");
        assertComponents(DrainStats.LastError.class, "listener type at");
        assertComponents(CapturedCall.class, "method arguments result error startedAt duration");
        assertComponents(FailedEvent.class, "ring listener event error");
    }

    /** A new constant would break a switch that has no default. */
    @Test
    void modeKeepsItsConstants() {
        assertThat(Mode.values())
                .containsExactly(Mode.OVERWRITE, Mode.PRODUCER_CONSUMER, Mode.MPMC, Mode.REQUEST_RESPONSE)
                .extracting(Mode::label)
                .containsExactly("overwrite", "producer-consumer", "mpmc", "request-response");
    }

    @Test
    void annotationsKeepTheirDefaults() {
        assertThat(RingCapture.class.getDeclaredMethods())
                .extracting(element -> element.getName() + "=" + element.getDefaultValue())
                .contains("payload=", "condition=", "on=RETURN", "afterCommit=false");
        assertThat(RingEvent.class.getDeclaredMethods())
                .extracting(element -> element.getName() + "=" + element.getDefaultValue())
                .contains("afterCommit=false");
    }

    @Test
    void anApplicationCanReplaceTheRingsBean() {
        Rings own = mock(Rings.class);
        rings("orders.capacity=4")
                .withBean(Rings.class, () -> own)
                .withBean(Orders.class)
                .run(context -> {
                    assertThat(context).getBean(Rings.class).isSameAs(own);
                    @SuppressWarnings("unchecked")
                    Ring<String> orders = context.getBean("ordersRing", Ring.class);
                    assertThat(orders.offer("tea")).isTrue();
                    assertThat(context.getBean(Orders.class).saved)
                            .succeedsWithin(Duration.ofSeconds(30))
                            .isEqualTo("tea");
                });
    }

    @Test
    void aDrainerDrainsAnObjectRing() {
        Ring<String> ring = Ring.<String>builder("objects").build();
        assertThat(ring.offer("tea")).isTrue();
        assertThat(drainOne(ring)).containsExactly("tea");
    }

    @Test
    void aDrainerDrainsARecordRing() {
        RecordRing ring = RecordRing.builder("records").build();
        assertThat(ring.write(new byte[] {1, 2})).isTrue();
        assertThat(drainOne(ring)).containsExactly(new byte[] {1, 2});
    }

    @Test
    void aDrainerAnswersARequestRing() {
        RequestRing<String, String> ring =
                RequestRing.<String, String>builder("requests").build();
        CompletableFuture<String> reply = ring.request("tea");
        assertThat(drainOne(ring)).containsExactly("tea");
        assertThat(reply).isCompletedWithValue("reply");
    }

    private static List<Object> drainOne(NamedRing ring) {
        DrainSettings.Retry once = new DrainSettings.Retry(1, Duration.ZERO, Duration.ZERO, false);
        DrainSettings settings =
                new DrainSettings(1, 8, Duration.ZERO, WaitStrategy.PARK, once, Duration.ofSeconds(10));
        FailureHandler failures = mock(FailureHandler.class);
        List<Object> seen = new CopyOnWriteArrayList<>();
        Drainer drainer = new Drainer((Source) ring, settings, failures);
        drainer.add(new Listener("listener", Object.class, false, event -> {
            seen.add(event);
            return "reply";
        }));
        drainer.start(loop -> new Thread(loop).start());
        try {
            eventually(() -> drainer.stats().handled() == 1);
            verifyNoInteractions(failures);
        } finally {
            Drainer.stop(List.of(drainer));
        }
        assertThat(ring.stats().size()).isZero();
        return seen;
    }

    private static void assertComponents(Class<? extends Record> type, String names) {
        assertThat(type.getRecordComponents())
                .extracting(RecordComponent::getName)
                .containsExactly(names.split(" ", -1));
    }
}
