package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.health.RingHealth;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.test.util.ReflectionTestUtils;

/** Every event that a shutdown finds has a fate, and is lost only if it must be. */
@ExtendWith(OutputCaptureExtension.class)
class ShutdownLossTest {

    @TempDir
    Path directory;

    private List<String> dump() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return Files.readAllLines(files.findFirst().orElseThrow());
        }
    }

    static class Failing {
        @RingListener("a")
        void on(Object event) {
            throw new IllegalStateException();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite"})
    void deadLettersAreCountedLoggedAndDumped(String mode, CapturedOutput output) throws IOException {
        rings(
                        "a.consumer.dead-letter=dead",
                        "dead.mode=" + mode,
                        "dead.capacity=50",
                        "dead.dump.directory=" + directory)
                .withBean(Failing.class)
                .run(context -> {
                    Ring<Object> dead = ring(context, "dead");
                    offer(context, "a", IntStream.range(0, 53).boxed().toArray());
                    context.close();
                    assertThat(dead.stats().discarded()).isEqualTo(50);
                });
        assertThat(output)
                .contains(
                        "Ring 'dead' is closed, and lost",
                        "50 discarded",
                        mode.equals("overwrite") ? "3 overwritten" : "3 rejected");
        assertThat(dump()).hasSize(51);
    }

    @Test
    void unreadEventsOfARingThatIsNoHistoryAreLogged(CapturedOutput output) {
        rings("queue.mode=mpmc", "history.mode=mpmc", "history.when-full=overwrite")
                .run(context -> {
                    offer(context, "queue", 1, 2);
                    offer(context, "history", 1, 2);
                });
        assertThat(output).contains("Ring 'queue' ends with 2 events").doesNotContain("'history'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite"})
    void recordsBehindAnOpenWriteShowInHealthAndAreCountedAndDumped(String mode, CapturedOutput output)
            throws IOException {
        CompletableFuture<?> gate = new CompletableFuture<>();
        rings(
                        "a.mode=" + mode,
                        "a.records.memory=1MB",
                        "a.consumer.shutdown-timeout=50ms",
                        "a.dump.directory=" + directory)
                .withBean(Failing.class)
                .run(context -> {
                    RecordRing ring = context.getBean(Rings.class).records("a");
                    new Thread(() -> ring.write(8, record -> gate.join())).start();
                    eventually(() -> ring.stats().size() == 1);
                    IntStream.range(0, 100).forEach(i -> ring.write(new byte[i]));
                    if (mode.equals("overwrite")) { // once is enough, since it takes seconds
                        RingRegistry registry = context.getBean(RingRegistry.class);
                        eventually(() -> output.getOut().contains("Ring 'a' is blocked"));
                        assertThat(RingHealth.problems(registry).get("a")).startsWith("blocked");
                    }
                    context.close();
                    gate.complete(null);
                    assertThat(ring.stats()).extracting("size", "discarded").containsExactly(0L, 101L);
                });
        assertThat(output).contains("lost 101 events");
        assertThat(dump()).hasSize(101).first().asString().contains("\"events\":100");
    }

    @RingEvent("a")
    record Goodbye() {}

    record Polite(ApplicationEventPublisher events) implements DisposableBean {
        @Override
        public void destroy() {
            events.publishEvent(new Goodbye());
        }
    }

    @Test
    void anEventPublishedWhileBeansAreDestroyedIsCountedAndLogged(CapturedOutput output) {
        rings("a.capacity=4").withBean(Polite.class).withBean(Failing.class).run(context -> {
            Ring<Object> ring = ring(context, "a");
            context.close();
            assertThat(ring.stats().lost()).isEqualTo(1);
        });
        assertThat(output).contains("Ring 'a' is closed, and lost 1 events");
    }

    static class Stuck {
        final CountDownLatch never = new CountDownLatch(1);

        @RingListener("a")
        void on(Object event) throws InterruptedException {
            never.await();
        }

        @RingListener("pooled")
        void idle(Object event) {}
    }

    @Test
    void thePoolsStepUsesUpTheOthersTimeout() {
        stuckBesideAPool("50ms").run(context -> {
            offer(context, "a", 1);
            context.getBean(PoolLifecycle.class).stop();
            assertThat((Duration) ReflectionTestUtils.getField(context.getBean(RingShutdown.class), "spent"))
                    .isGreaterThanOrEqualTo(Duration.ofMillis(50));
        });
    }

    private static ApplicationContextRunner stuckBesideAPool(String timeout) {
        return rings("a.consumer.shutdown-timeout=" + timeout, "pooled.consumer.executor=pool")
                .withBean("pool", ThreadPoolTaskExecutor.class)
                .withBean(Stuck.class);
    }

    @Test
    void aTimeoutThatIsUsedUpIsNotWaitedOutAgain() {
        stuckBesideAPool("1h").run(context -> {
            ManagedRing stuck = context.getBean(RingRegistry.class).get("a");
            offer(context, "a", 1);
            // As if the pool's step had waited out the hour.
            ReflectionTestUtils.setField(context.getBean(RingShutdown.class), "spent", Duration.ofHours(1));
            context.close();
            assertThat(stuck.loss().total()).isEqualTo(1);
        });
    }

    @EnableAsync
    static class Deferring {
        static final List<Object> SEEN = new CopyOnWriteArrayList<>();

        @Autowired
        Rings rings;

        @Async
        @RingListener("a")
        public Future<?> first(List<Object> events) {
            events.forEach(rings.get("b", Object.class)::offer);
            return CompletableFuture.completedFuture(null);
        }

        @Async
        @RingListener("b")
        public CompletableFuture<?> second(List<Object> events) {
            SEEN.addAll(events);
            return CompletableFuture.completedFuture(null);
        }
    }

    @Test
    void asyncListenersFinishWhenTheContextIsStoppedOrClosed() {
        try (var context = application(Deferring.class)
                .run(
                        "--ringbuffer.defaults.consumer.max-delay=1h",
                        "--ringbuffer.rings.a.capacity=9",
                        "--ringbuffer.rings.b.capacity=9")) {
            offer(context, "a", 1, 2);
            context.stop();
            assertThat(Deferring.SEEN).containsExactly(1, 2);
            offer(context, "a", 3);
            context.start();
        }
        assertThat(Deferring.SEEN).containsExactly(1, 2, 3);
    }

    @Test
    void aReaderThatHangsCannotHoldUpTheClose(CapturedOutput output) {
        CompletableFuture<?> gate = new CompletableFuture<>();
        rings("a.capacity=8", "r.records.memory=1MB", "r.dump.directory=" + directory)
                .withPropertyValues("ringbuffer.defaults.consumer.auto-start=false")
                .withBean(Failing.class)
                .run(context -> {
                    Ring<Object> objects = ring(context, "a");
                    RecordRing records = context.getBean(Rings.class).records("r");
                    context.getBean(Rings.class).listen("r", byte[].class, batch -> {});
                    offer(context, "a", 1, 2, 3);
                    IntStream.range(0, 3).forEach(i -> records.write(new byte[i]));
                    new Thread(() -> objects.drain(event -> gate.join(), 1)).start();
                    new Thread(() -> records.drain(record -> gate.join(), 1)).start();
                    eventually(
                            () -> objects.stats().consumed() + records.stats().consumed() == 2);
                });
        gate.complete(null);
        assertThat(output).contains("Ring 'a' ends with 2 events", "Ring 'r' is closed, and lost 2 events");
    }
}
