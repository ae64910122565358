package dev.ringbuffer.spring.internal.registry;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.logging.LossMonitor;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class AttachmentTest {

    @Test
    void aRingThatComesLateGetsEveryFeatureAndLeavesNothingBehind(@TempDir Path dumps, CapturedOutput output) {
        try (var context = application()
                .run(
                        "--ringbuffer.rings.failed.capacity=8",
                        "--ringbuffer.rings.model.consumer.dead-letter=failed",
                        "--ringbuffer.rings.model.dump.directory=" + dumps)) {
            RingRegistry registry = context.getBean(RingRegistry.class);
            Rings rings = context.getBean(Rings.class);
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            ManagedRing late = registry.add(new ManagedRing(
                    "late", Ring.builder("late").build(), registry.get("model").settings(), Object.class));
            rings.listen("late", String.class, batch -> {});
            offer(context, "late", "fits", 7);
            flush(context);
            assertThat(meters.get("ringbuffer.events.handled")
                            .tag("ring", "late")
                            .functionCounter()
                            .count())
                    .isEqualTo(1);
            assertThat(ring(context, "failed").snapshot())
                    .extracting("ring", "event")
                    .containsExactly(Tuple.tuple("late", 7));

            rings.pause("late");
            offer(context, "late", "left");
            context.getBean(LossMonitor.class).stop(); // or it might report the loss first
            registry.remove(late);
            assertThat(dumps.toFile().listFiles())
                    .singleElement()
                    .satisfies(dump -> assertThat(dump).content().endsWith("\"left\"\n"));
            assertThat(output).contains("Ring 'late' is closed, and lost 1 events: 1 discarded");
            assertThat(rings.names()).containsExactly("failed", "model");
            assertThat(meters.getMeters())
                    .noneMatch(meter -> "late".equals(meter.getId().getTag("ring")));
            eventually(() -> threads("ring-late").isEmpty());
        }
    }

    @Test
    void anObserverThatThrowsChangesNoFate() {
        rings("a.consumer.dead-letter=failed", "failed.capacity=8").run(context -> {
            context.getBean(RingRegistry.class).get("a").defaultGroup().observe(new FailureObserver() {
                @Override
                public void gaveUp(String listener, Throwable error) {
                    throw new IllegalStateException();
                }
            });
            context.getBean(Rings.class).listen("a", String.class, batch -> {});
            offer(context, "a", 7);
            flush(context);
            assertThat(loops(context, "a")).extracting("deadLettered", "failed").containsExactly(1L, 0L);
        });
    }

    static class FailsToStart {
        FailsToStart(Rings rings) {
            Stream.of(1, 2).forEach(rings.get("a", Object.class)::offer);
            throw new IllegalStateException();
        }
    }

    @Test
    void aStartUpThatFailsStillLogsItsLosses(CapturedOutput output) {
        rings("a.capacity=1")
                .withBean(FailsToStart.class)
                .run(context -> assertThat(context).hasFailed());
        assertThat(output).contains("Ring 'a' is closed, and lost 1 events: 1 rejected");
    }

    @Test
    void anAttachmentSeesTheLeftoversAndThenTheirCountAndStaysWithItsContext() {
        List<String> calls = new CopyOnWriteArrayList<>();
        rings("a.consumer.auto-start=false").run(context -> {
            context.getBean(Rings.class).listen("a", Object.class, batch -> {});
            context.getBean(RingRegistry.class).attach(ring -> new Attachment() {
                @Override
                public void beforeDiscarding() {
                    calls.add("left " + ring.newest(9));
                }

                @Override
                public void closed() {
                    calls.add("lost " + ring.loss().discarded());
                }

                @Override
                public void detach() {
                    calls.add("detached");
                }
            });
            offer(context, "a", 1, 2);
        });
        assertThat(calls).containsExactly("left [1, 2]", "lost 2");
    }
}
