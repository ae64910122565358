package dev.ringbuffer.spring.internal.context;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class PropagationTest {

    static class Tracing {
        final ObservationRegistry observations = ObservationRegistry.create();
        final List<String> seen = new CopyOnWriteArrayList<>();

        Tracing() {
            observations.observationConfig().observationHandler(context -> true);
        }

        void under(String trace, Runnable work) {
            try (MDC.MDCCloseable unused = MDC.putCloseable("user", trace)) {
                Observation.createNotStarted(trace, observations).observe(work);
            }
        }

        @RingListener("a")
        void on(String event) {
            Observation current = observations.getCurrentObservation();
            seen.add(event + " " + MDC.get("user") + " "
                    + (current == null ? null : current.getContextView().getName()));
            if (event.equals("b")) {
                throw new IllegalStateException();
            }
        }
    }

    @Test
    void eachEventIsHandledInItsWritersContext() {
        rings("a.propagate-context=true", "a.consumer.auto-start=false")
                .withBean(Tracing.class)
                .run(context -> {
                    Tracing tracing = context.getBean(Tracing.class);
                    tracing.under("A", () -> offer(context, "a", "a"));
                    tracing.under("B", () -> offer(context, "a", "b"));
                    offer(context, "a", "c");
                    context.getBean(Rings.class).resume("a");
                    flush(context);
                    assertThat(tracing.seen).containsExactly("a A A", "b B B", "c null null");
                });
    }

    @Test
    void readersSeeTheEventsAndNotTheirWrapping() {
        rings("a.propagate-context=true").run(context -> {
            Ring<Object> ring = ring(context, "a");
            offer(context, "a", 1, 2, 3, 4);
            assertThat(ring.snapshot()).containsExactly(1, 2, 3, 4);
            assertThat(ring.asQueue().peek()).isEqualTo(1);
            List<Object> taken = new CopyOnWriteArrayList<>(List.of(ring.poll()));
            ring.drain(taken::add, 1);
            context.getBean(Rings.class).listen("a", Integer.class, taken::addAll);
            flush(context);
            assertThat(taken).containsExactly(1, 2, 3, 4);
        });
    }
}
