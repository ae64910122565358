package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.get;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class LifecycleTest {

    static class Collector {
        final List<Object> seen = new CopyOnWriteArrayList<>();

        @RingListener("a")
        void on(List<Object> batch) {
            seen.addAll(batch);
        }
    }

    @Test
    void closingRightAfterStartDeliversAPartialBatchAndLeavesNoThread() {
        rings("a.consumer.max-delay=1h").withBean(Collector.class).run(context -> {
            Collector collector = context.getBean(Collector.class);
            offer(context, "a", 1, 2, 3);
            context.close();
            assertThat(collector.seen).containsExactly(1, 2, 3);
        });
        eventually(() -> threads("ring").isEmpty());
    }

    record Chain(Rings rings, List<Object> end) {
        @RingListener("z")
        void first(Object event) {
            rings.get("a", Object.class).offer(event);
        }

        @RingListener("a")
        void second(Object event) {
            rings.get("m", Object.class).offer(event);
        }

        @RingListener("m")
        void third(Object event) {
            end.add(event);
        }
    }

    @Test
    void drainsChainsAtShutdown() {
        List<Object> end = new CopyOnWriteArrayList<>();
        rings("z.capacity=9", "a.capacity=9", "m.capacity=9")
                .withPropertyValues("ringbuffer.defaults.consumer.max-delay=1h")
                .withInitializer(context -> ((org.springframework.context.support.GenericApplicationContext) context)
                        .registerBean(Chain.class, () -> new Chain(context.getBean(Rings.class), end)))
                .run(context -> offer(context, "z", 1, 2, 3));
        assertThat(end).containsExactly(1, 2, 3);
    }

    @RingEvent("a")
    record Ordered(int id) {}

    @RestController
    static class Shop {
        final CountDownLatch entered = new CountDownLatch(1);
        final CountDownLatch closing = new CountDownLatch(1);
        final List<Integer> stored = new CopyOnWriteArrayList<>();

        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        JdbcTemplate jdbc;

        @GetMapping("/order")
        String order() throws InterruptedException {
            entered.countDown();
            closing.await();
            events.publishEvent(new Ordered(7));
            return "ok";
        }

        @RingListener("a")
        void store(Ordered order) {
            stored.add(jdbc.queryForObject("select ?", Integer.class, order.id()));
        }

        /** Stops just after graceful shutdown has begun to wait for the request. */
        @Bean
        SmartLifecycle letsTheRequestGoOn() {
            return new SmartLifecycle() {
                @Override
                public void start() {}

                @Override
                public void stop() {
                    closing.countDown();
                }

                @Override
                public boolean isRunning() {
                    return true;
                }

                @Override
                public int getPhase() {
                    return Integer.MAX_VALUE - 1024;
                }
            };
        }
    }

    @Test
    void aRequestInFlightAtShutdownReachesItsListenerAndTheDatabase() throws Exception {
        var context = webApplication(Shop.class).run("--ringbuffer.rings.a.consumer.max-delay=1h");
        Shop shop = context.getBean(Shop.class);
        FutureTask<String> response =
                new FutureTask<>(() -> get(context, "/order").body());
        new Thread(response).start();
        shop.entered.await();
        context.close();
        assertThat(response.get()).isEqualTo("ok");
        assertThat(shop.stored).containsExactly(7);
    }

    static class Hanging {
        @RingListener("a")
        void on(CompletableFuture<?> gate) {
            gate.join();
        }
    }

    @Test
    void aHungListenerShowsInHealthAndCannotHoldUpShutdown(CapturedOutput output) throws Exception {
        var context = webApplication(Hanging.class)
                .properties("management.endpoint.health.show-details=always")
                .run(
                        "--ringbuffer.rings.a.capacity=3",
                        "--ringbuffer.rings.a.consumer.stall-timeout=50ms",
                        "--ringbuffer.rings.a.consumer.shutdown-timeout=100ms");
        assertThat(get(context, "/actuator/health/ringBuffers").statusCode()).isEqualTo(200);
        ManagedRing managed = context.getBean(RingRegistry.class).get("a");
        Ring<Object> ring = ring(context, "a");
        CompletableFuture<?> gate = new CompletableFuture<>();
        ring.put(gate);
        eventually(() -> get(context, "/actuator/health/ringBuffers").statusCode() == 503);
        assertThat(get(context, "/actuator/health").body()).contains("stalled");
        offer(context, "a", gate, gate, gate);
        FutureTask<Throwable> blocked = new FutureTask<>(() -> catchThrowable(() -> ring.put(gate)));
        Thread writer = new Thread(blocked);
        writer.start();
        eventually(() -> LockSupport.getBlocker(writer) != null);

        context.close();

        assertThat(blocked.get()).isInstanceOf(IllegalStateException.class);
        gate.complete(null);
        eventually(() -> threads("ring").isEmpty());
        assertThat(Loss.of(ring.stats(), managed.drainStats())).isEqualTo(new Loss(1, 0, 3, 1));
        assertThat(managed.drainStats().handled()).isZero();
        assertThat(output).containsOnlyOnce("3 discarded, 1 failed");
        assertThat(output.getAll().lines().filter(line -> line.contains("Ring 'a'")))
                .as("the blocked writer may count its rejection after the first report")
                .allMatch(line -> line.contains("is closed, and lost"));
    }

    @Test
    void aPausedRingIsNotDrainedAndAHistoryIsKept() {
        rings("a.consumer.auto-start=false", "history.mode=overwrite")
                .withBean(Collector.class)
                .run(context -> {
                    Ring<Object> paused = ring(context, "a");
                    Ring<Object> history = ring(context, "history");
                    paused.offer(1);
                    history.offer(1);
                    context.close();
                    assertThat(paused.stats())
                            .extracting("consumed", "discarded")
                            .containsExactly(0L, 1L);
                    assertThat(history.offer(2)).isFalse();
                    assertThat(history.snapshot()).containsExactly(1);
                });
    }

    /** Spring 7 pauses and restarts cached test contexts; Spring 6 only stops and starts. */
    @ParameterizedTest
    @CsvSource({"stop, start", "pause, restart"})
    void twentyRestartsLoseAndDoubleNothing(String stop, String start) throws Exception {
        org.junit.jupiter.api.Assumptions.assumeTrue(ClassUtils.hasMethod(ConfigurableApplicationContext.class, stop));
        try (var context = application(Collector.class).run("--ringbuffer.rings.a.consumer.concurrency=2")) {
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            long before = meters.getMeters().stream()
                    .filter(meter -> meter.getId().getName().startsWith("ringbuffer"))
                    .count();
            for (int cycle = 0; cycle < 20; cycle++) {
                offer(context, "a", 2 * cycle);
                ConfigurableApplicationContext.class.getMethod(stop).invoke(context);
                assertThat(loops(context, "a").state()).isEqualTo(DrainStats.State.STOPPED);
                offer(context, "a", 2 * cycle + 1);
                ConfigurableApplicationContext.class.getMethod(start).invoke(context);
            }
            flush(context);
            assertThat(context.getBean(Collector.class).seen)
                    .containsExactlyInAnyOrder(IntStream.range(0, 40).boxed().toArray());
            eventually(() ->
                    threads("ring-a-").size() == 2 && threads("ringbuffer-").size() == 1);
            assertThat(meters.getMeters().stream()
                            .filter(meter -> meter.getId().getName().startsWith("ringbuffer")))
                    .hasSize((int) before);
            assertThat(meters.get("ringbuffer.events.handled").functionCounter().count())
                    .isEqualTo(40);
        }
    }

    @EnableAsync
    static class Host {
        @Async
        @RingCapture("a")
        public CompletableFuture<String> thread() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }
    }

    @Test
    void theApplicationIsAsItWasWithoutTheStarter(CapturedOutput output) throws Exception {
        try (var with = application(Host.class, Collector.class)
                        .run("--ringbuffer.rings.a.capacity=8", "--management.metrics.tags.app=shop");
                var without = application(Host.class).run("--ringbuffer.enabled=false")) {
            assertThat(with.getBeanNamesForType(Executor.class))
                    .contains("applicationTaskExecutor")
                    .isEqualTo(without.getBeanNamesForType(Executor.class));
            assertThat(with.getBean(Host.class).thread().get()).isEqualTo("task-1");
            flush(with);
            assertThat(with.getBean(Collector.class).seen).containsExactly("task-1");
            MeterRegistry meters = with.getBean(MeterRegistry.class);
            assertThat(meters.get("jvm.threads.live").tag("app", "shop").gauge().value())
                    .isPositive();
            assertThat(meters.get("ringbuffer.capacity")
                            .tag("app", "shop")
                            .gauge()
                            .value())
                    .isEqualTo(8);
        }
        assertThat(output).doesNotContain("not eligible", " WARN ");
    }
}
