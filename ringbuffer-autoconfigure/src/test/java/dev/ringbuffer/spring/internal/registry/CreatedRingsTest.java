package dev.ringbuffer.spring.internal.registry;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.loop.Flush;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.listener.RingLifecycle;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class CreatedRingsTest {

    static class Worker {
        final LongAdder handled = new LongAdder();
        final Set<String> threads = ConcurrentHashMap.newKeySet();

        @RingListener("model")
        void run(Runnable event) {
            threads.add(Thread.currentThread().getName());
            event.run();
            handled.increment();
        }
    }

    private static final Runnable NOTHING = Thread::onSpinWait;

    private static ApplicationContextRunner model(String... properties) {
        return rings(properties)
                .withPropertyValues("ringbuffer.rings.model.capacity=64")
                .withBean(Worker.class);
    }

    private static Ring<Runnable> create(ApplicationContext context, String name) {
        return context.getBean(Rings.class).create(name, "model", Runnable.class);
    }

    @Test
    void itHasTheSettingsAndListenersOfItsModelAndItsLettersAreReplayedToIt() {
        model("model.consumer.dead-letter=dead", "dead.capacity=4").run(context -> {
            Rings rings = context.getBean(Rings.class);
            Ring<Runnable> ring = create(context, "<a%s>");
            AtomicInteger tries = new AtomicInteger();
            ring.offer(() -> assertThat(tries.incrementAndGet()).isEqualTo(2));
            flush(context);
            assertThat(rings.replay("dead", 1)).isOne();
            flush(context);

            assertThat(tries).hasValue(2);
            assertThat(context.getBean(Worker.class).threads).containsExactly("ring-<a%s>-1");
            assertThat(ring.capacity()).isEqualTo(64);
            assertThat(List.of(
                            create(context, "<a%s>"),
                            rings.create("<a%s>", "MODEL", Runnable.class),
                            rings.get("<a%s>", Runnable.class)))
                    .containsOnly(ring);
        });
    }

    @Test
    void theKeysOfItsModelHoldToo() {
        rings("model.conflate-by=length()", "model.propagate-context=true").run(context -> {
            Ring<String> ring = context.getBean(Rings.class).create("a", "model", String.class);
            Stream.of("x", "y").forEach(ring::offer);

            assertThat(ring.snapshot()).containsExactly("y");
        });
    }

    static class Early {
        Early(Rings rings) {
            rings.create("early", "model", Runnable.class).offer(NOTHING);
        }
    }

    @Test
    void oneThatIsMadeDuringStartUpGetsTheListenersThatComeLater() {
        model().withBean(Early.class).run(context -> {
            flush(context);
            assertThat(context.getBean(Worker.class).handled.sum()).isOne();
        });
    }

    @Test
    void badCallsAreRefusedAndChangeNothing() {
        model("other.type=java.lang.String", "asks.mode=request-response")
                .withPropertyValues("ringbuffer.max-rings= 2 ")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    create(context, "acme-1");
                    Map<String, ThrowingCallable> calls = Map.of(
                            "too like", () -> create(context, "ACME_1"),
                            "was not made by create", () -> create(context, "other"),
                            "control characters", () -> create(context, "a\nb"),
                            "is like 'model'", () -> rings.create("acme-1", "other", String.class),
                            "holds java.lang.String", () -> rings.create("b", "other", Integer.class),
                            "cannot be a model", () -> rings.create("b", "asks", Object.class),
                            "no ring 'nothing'", () -> rings.create("b", "nothing", Object.class),
                            "the name 'model'", () -> rings.remove("model"),
                            "the name 'ACME-1'", () -> rings.remove("ACME-1"));
                    calls.forEach((words, call) -> assertThatIllegalArgumentException()
                            .isThrownBy(call)
                            .withMessageContaining(words));
                    create(context, "second");

                    assertThatIllegalStateException()
                            .isThrownBy(() -> create(context, "third"))
                            .withMessageContaining("ringbuffer.max-rings");
                    rings.remove("second");
                    create(context, "third");
                    assertThat(rings.names()).containsExactlyInAnyOrder("model", "other", "asks", "acme-1", "third");
                });
        assertRefused(model().withPropertyValues("ringbuffer.max-rings=1,000"), "ringbuffer.max-rings", "whole number");
    }

    @Test
    void oneThatGetsNoThreadIsNotLeftHalfMade() {
        ExecutorService pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>());
        model("model.consumer.executor=pool")
                .withBean("pool", ExecutorService.class, () -> pool)
                .run(context -> {
                    assertThatThrownBy(() -> create(context, "a")).hasMessageContaining("core pool size");
                    assertThat(context.getBean(Rings.class).names()).containsExactly("model");
                });
    }

    @Test
    void removalDrainsItWaitsForNoOtherRingAndCannotComeFromItsOwnListener() {
        model("model.consumer.shutdown-timeout=1h").run(context -> {
            Rings rings = context.getBean(Rings.class);
            CompletableFuture<?> gate = new CompletableFuture<>();
            offer(context, "model", (Runnable) gate::join);
            Ring<Runnable> ring = create(context, "a");
            Thread remover = Thread.currentThread();
            CountDownLatch other = new CountDownLatch(1);
            ring.offer(() -> assertThatIllegalStateException().isThrownBy(() -> rings.remove("a")));
            ring.offer(() -> {
                eventually(() -> LockSupport.getBlocker(remover) instanceof Flush);
                assertThat(CompletableFuture.supplyAsync(() -> create(context, "a"))
                                .join())
                        .isSameAs(ring);
                rings.create("like-it", "a", Runnable.class).offer(other::countDown);
            });
            rings.remove("a");

            other.await();
            eventually(() -> context.getBean(Worker.class).handled.sum() == 3);
            assertThat(ring.offer(NOTHING)).isFalse();
            assertThat(create(context, "a")).isNotSameAs(ring);
            gate.complete(null);
        });
    }

    @Test
    void flushAndShutdownFollowAnEventIntoARingThatAListenerMakes() {
        AtomicInteger arrived = new AtomicInteger();
        model().run(context -> {
            Rings rings = context.getBean(Rings.class);
            RingLifecycle lifecycle = context.getBean(RingLifecycle.class);
            offer(context, "model", (Runnable) () -> create(context, "first").offer(arrived::incrementAndGet));
            flush(context);
            assertThat(arrived).hasValue(1);
            offer(context, "model", (Runnable) () -> {
                eventually(() -> !lifecycle.isRunning());
                BlockingQueue<Runnable> late =
                        rings.create("late", "model", Runnable.class).asQueue();
                for (int i = 0; i < 500; i++) { // more than fit
                    assertThatNoException().isThrownBy(() -> late.put(arrived::incrementAndGet));
                }
                Runnable back = () -> rings.get("model", Runnable.class).offer(arrived::incrementAndGet);
                Runnable onward =
                        () -> rings.create("later", "model", Runnable.class).offer(back);
                assertThatNoException().isThrownBy(() -> late.put(onward));
            });
        });
        assertThat(arrived).hasValue(502);
    }

    @Test
    void aThousandRingsLeaveNoThreadMeterOrMemory() {
        try (var context = application(Worker.class).run("--ringbuffer.rings.model.observation-enabled=true")) {
            Rings rings = context.getBean(Rings.class);
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            int before = meters.getMeters().size();
            List<WeakReference<?>> made = new ArrayList<>();
            for (int i = 0; i < 1000; i++) {
                made.add(new WeakReference<>(create(context, "tenant-" + i)));
                offer(context, "tenant-" + i, NOTHING);
            }
            assertThat(meters.getMeters()).hasSizeGreaterThan(before + 10_000);
            IntStream.range(0, 1000).forEach(i -> rings.remove("tenant-" + i));

            assertThat(context.getBean(Worker.class).handled.sum()).isEqualTo(1000);
            assertThat(meters.getMeters())
                    .noneMatch(meter -> meter.getId().toString().contains("tenant-"));
            eventually(() -> threads("ring-tenant").isEmpty());
            eventually(() -> {
                System.gc();
                return made.stream().allMatch(ring -> ring.refersTo(null));
            });
        }
    }

    /** Events that were set aside for their key as the loops ended count as failed, which a ring's own counts lack. */
    @RepeatedTest(10)
    @SuppressWarnings("unchecked")
    void racingWithWritersEachOtherAndShutdownLosesNothingUncounted() {
        Set<ManagedRing> all = ConcurrentHashMap.newKeySet();
        LongAdder offered = new LongAdder();
        LongAdder handled = new LongAdder();
        ExecutorService users = Executors.newCachedThreadPool();
        List<Future<?>> work = new ArrayList<>();
        model("model.consumer.order-by=class", "model.consumer.shutdown-timeout=1h")
                .run(context -> {
                    CreatedRings rings = context.getBean(CreatedRings.class);
                    for (int user = 0; user < 4; user++) {
                        Random random = new Random(user);
                        work.add(users.submit(() -> {
                            while (!users.isShutdown()) {
                                String name = "t" + random.nextInt(3);
                                try {
                                    ManagedRing ring = rings.create(name, "model", any -> {});
                                    all.add(ring);
                                    for (int i = 0; i < 20; i++) {
                                        ((Ring<Runnable>) ring.ring()).offer(handled::increment);
                                        offered.increment();
                                    }
                                    if (random.nextInt(4) == 0) {
                                        rings.remove(name);
                                    }
                                } catch (IllegalArgumentException e) {
                                    assertThat(e).hasMessageContaining("No ring with exactly the name");
                                } catch (IllegalStateException e) {
                                    assertThat(e).hasMessageContaining("shut down");
                                }
                            }
                        }));
                    }
                    eventually(() -> all.size() > 50);
                });
        users.shutdown();

        assertThat(work).allSatisfy(user -> assertThat(user).succeedsWithin(Duration.ofSeconds(30)));
        assertThat(handled.sum()
                        + all.stream().mapToLong(ring -> ring.loss().total()).sum())
                .isEqualTo(offered.sum());
        eventually(() -> threads("ring-t").isEmpty());
    }

    /** The build gives virtual threads one carrier. */
    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aVirtualThreadCanMakeOneThatRunsOnVirtualThreads() {
        model().withPropertyValues("spring.threads.virtual.enabled=true").run(context -> {
            offer(context, "model", (Runnable) () -> create(context, "a").offer(NOTHING));
            flush(context);
            assertThat(context.getBean(Worker.class).handled.sum()).isEqualTo(2);
        });
    }
}
