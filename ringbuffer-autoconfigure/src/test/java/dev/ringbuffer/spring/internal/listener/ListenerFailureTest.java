package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingListener;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ListenerFailureTest {

    /** Runs the events that it gets. */
    static class Runner {
        @RingListener("a")
        void run(Callable<?> event) throws Exception {
            event.call();
        }
    }

    @Test
    void nothingThatAListenerDoesEndsItsLoop(CapturedOutput output) {
        rings("a.capacity=8").withBean("runner", Runner.class).run(context -> {
            List<Callable<?>> events = List.of(
                    () -> {
                        throw new IOException("card 4111");
                    },
                    () -> {
                        throw new AssertionError("card 4111");
                    },
                    () -> {
                        throw new StackOverflowError("card 4111");
                    },
                    () -> {
                        Thread.currentThread().interrupt();
                        return null;
                    },
                    () -> new CountDownLatch(0).await(1, TimeUnit.SECONDS),
                    () -> {
                        Thread.currentThread().interrupt();
                        return null;
                    });
            offer(context, "a", events.toArray());
            flush(context);
            assertThat(loops(context, "a"))
                    .extracting("handled", "failed", "lastError.listener")
                    .containsExactly(3L, 3L, "runner#run");
            eventually(() -> threads("ring-a-").get(0).getState() == Thread.State.WAITING);
            eventually(() -> output.toString().contains("lost 3 events: 3 failed"));
            ring(context, "a").close();
            assertThat(ring(context, "a").offer("late")).isFalse();
        });
        assertThat(output)
                .contains("lost 1 events: 1 rejected (on top of 3 logged before)")
                .containsOnlyOnce("gave up on 3 events")
                .contains("java.lang.StackOverflowError")
                .doesNotContain("4111");
    }

    static class Database {
        final List<Integer> rows = new CopyOnWriteArrayList<>();
        final AtomicInteger outage = new AtomicInteger();

        @RingListener("a")
        void insert(List<Integer> batch) throws java.sql.SQLException {
            if (outage.getAndUpdate(left -> Math.max(0, left - 1)) > 0
                    || batch.stream().anyMatch(row -> row < 0)) {
                throw new java.sql.SQLException();
            }
            rows.addAll(batch);
        }
    }

    @Test
    void anOutageLosesAndReordersNothing() {
        rings("a.capacity=64", "a.consumer.max-attempts=-1", "a.consumer.backoff=1ms", "a.consumer.max-backoff=2ms")
                .withBean(Database.class)
                .run(context -> {
                    Database database = context.getBean(Database.class);
                    for (int row = 0; row < 1000; row++) {
                        database.outage.addAndGet(row % 300 == 0 ? 20 : 0);
                        ring(context, "a").put(row);
                    }
                    flush(context);
                    assertThat(database.rows)
                            .isEqualTo(IntStream.range(0, 1000).boxed().toList());
                    assertThat(loops(context, "a"))
                            .extracting("handled", "failed", "lastError.type")
                            .containsExactly(1000L, 0L, "java.sql.SQLException");
                });
    }

    @Test
    void oneBadRowFailsAloneAndAFullDeadLetterRingIsLoss() {
        rings(
                        "a.consumer.split-on-failure=true",
                        "a.consumer.dead-letter=failed",
                        "a.consumer.max-delay=1h",
                        "failed.capacity=1")
                .withBean("db", Database.class)
                .run(context -> {
                    offer(
                            context,
                            "a",
                            IntStream.range(0, 200)
                                    .mapToObj(row -> row == 77 ? -1 : row)
                                    .toArray());
                    flush(context);
                    assertThat(context.getBean(Database.class).rows)
                            .hasSize(199)
                            .isSorted();
                    assertThat(ring(context, "failed").snapshot())
                            .singleElement()
                            .extracting("ring", "listener", "event")
                            .containsExactly("a", "db#insert", -1);
                    offer(context, "a", -2);
                    flush(context);
                    assertThat(loops(context, "a"))
                            .extracting("handled", "deadLettered", "failed")
                            .containsExactly(199L, 1L, 1L);
                });
    }

    @Test
    void putOnItsOwnFullRingFailsAtOnce() {
        rings("a.capacity=1").withBean(Runner.class).run(context -> {
            Ring<Object> ring = ring(context, "a");
            Callable<?> harmless = () -> null;
            Callable<?> overfill = () -> {
                ring.put(harmless);
                ring.put(harmless);
                return null;
            };
            ring.put(overfill);
            flush(context);
            assertThat(loops(context, "a"))
                    .extracting("handled", "lastError.type")
                    .containsExactly(1L, "java.lang.IllegalStateException");
            assertThat(ring.stats().rejected()).isEqualTo(1);
        });
    }

    @Test
    void aFullRingWarnsOnceAndAHistoryNever(CapturedOutput output) {
        rings("full.capacity=1", "history.mode=overwrite", "history.capacity=1").run(context -> {
            offer(context, "history", 1, 2, 3);
            IntStream.range(0, 1000).forEach(ring(context, "full")::offer);
            eventually(() -> output.toString().contains("Ring 'full' lost"));
        });
        assertThat(output).contains("-monitor-1", "999 rejected").doesNotContain("'history'");
    }

    /** The build gives the virtual-thread scheduler one carrier. */
    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aThousandVirtualWritersShareOneCarrierWithTheListener() {
        assertThat(System.getProperty("jdk.virtualThreadScheduler.maxPoolSize")).isEqualTo("1");
        rings("a.capacity=16")
                .withPropertyValues("spring.threads.virtual.enabled=true")
                .withBean(Runner.class)
                .run(context -> {
                    Set<Object> virtual = ConcurrentHashMap.newKeySet();
                    Callable<?> event = () ->
                            virtual.add(Thread.class.getMethod("isVirtual").invoke(Thread.currentThread()));
                    Ring<Object> ring = ring(context, "a");
                    Callable<Object> writer = () -> {
                        for (int i = 0; i < 20; i++) {
                            ring.put(event);
                        }
                        return null;
                    };
                    ExecutorService threads = (ExecutorService) Executors.class
                            .getMethod("newVirtualThreadPerTaskExecutor")
                            .invoke(null);
                    threads.invokeAll(Collections.nCopies(1000, writer));
                    flush(context);
                    assertThat(loops(context, "a").handled()).isEqualTo(20_000);
                    assertThat(virtual).containsExactly(true);
                });
    }
}
