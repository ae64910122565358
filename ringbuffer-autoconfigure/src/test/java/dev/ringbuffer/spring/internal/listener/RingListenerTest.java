package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.annotation.Order;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class RingListenerTest {

    static class Ordered {
        final List<String> calls = new CopyOnWriteArrayList<>();

        @RingListener("${ring.name:a}")
        @Order(2)
        void everything(Object event) {
            calls.add("second " + event);
        }

        @RingListener("a")
        @Order(1)
        void numbers(int event) {
            calls.add("first " + event + " on " + Thread.currentThread().getName());
        }
    }

    @Test
    void everyListenerSeesWhatFitsItInOrder() {
        rings("a.capacity=8").withBean(Ordered.class).run(context -> {
            offer(context, "a", 1, "x");
            flush(context);
            assertThat(context.getBean(Ordered.class).calls)
                    .containsExactly("first 1 on ring-a-1", "second 1", "second x");
            assertThat(threads("ring-a-")).singleElement().matches(Thread::isDaemon);
        });
    }

    @Test
    void aListenerCanBeAddedAndRemovedAtRunTime() {
        rings("a.mode=overwrite", "a.capacity=2").run(context -> {
            List<Batch<String>> batches = new CopyOnWriteArrayList<>();
            offer(context, "a", "x", "y", "z");
            try (AutoCloseable unused = context.getBean(Rings.class).listen("a", String.class, batches::add)) {
                flush(context);
            }
            offer(context, "a", "kept");
            flush(context);
            assertThat(batches).containsExactly(Batch.of("y", "z"));
            assertThat(batches.get(0).lostBefore()).isEqualTo(1);
            assertThat(ring(context, "a").snapshot()).containsExactly("kept");
        });
    }

    interface Store {
        void save(List<String> batch);

        String place(String order);

        List<Object> seen();
    }

    static class TransactionalStore implements Store {
        private final List<Object> seen = new CopyOnWriteArrayList<>();

        @Override
        @Transactional
        @RingListener("a")
        public void save(List<String> batch) {
            seen.add(batch);
            seen.add(TransactionSynchronizationManager.isActualTransactionActive());
        }

        @Override
        @RingCapture("a")
        public String place(String order) {
            return order;
        }

        @Override
        public List<Object> seen() {
            return seen;
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spring.aop.proxy-target-class=true",
                "spring.aop.proxy-target-class=false",
                "spring.main.lazy-initialization=true"
            })
    void isCalledThroughItsProxy(String setting) {
        try (var context =
                application(TransactionalStore.class).run("--ringbuffer.rings.a.capacity=8", "--" + setting)) {
            assertThat(loops(context, "a").state()).isEqualTo(DrainStats.State.RUNNING);
            Store store = context.getBean(Store.class);
            assertThat(AopUtils.isJdkDynamicProxy(store)).isEqualTo(setting.endsWith("false"));
            store.place("x");
            flush(context);
            assertThat(store.seen()).containsExactly(List.of("x"), true);
        }
    }

    static class Async {
        @RingListener("a")
        CompletionStage<?> on(CompletableFuture<?> work) {
            return work;
        }
    }

    @Test
    void anAsynchronousListenerIsDoneWhenItsStageIs() {
        rings("a.capacity=8").withBean(Async.class).run(context -> {
            offer(
                    context,
                    "a",
                    CompletableFuture.completedFuture(1),
                    CompletableFuture.failedFuture(new IOException()));
            flush(context);
            assertThat(loops(context, "a"))
                    .extracting("handled", "failed", "lastError.type")
                    .containsExactly(1L, 1L, "java.io.IOException");
        });
    }

    @Test
    void loopsRunOnTheApplicationsPoolAndStopBeforeIt() {
        List<String> calls = new ArrayList<>();
        rings("a.consumer.executor=pool", "a.consumer.max-delay=1h")
                .withBean("pool", ThreadPoolTaskExecutor.class)
                .withBean(Ordered.class)
                .run(context -> {
                    Ordered listener = context.getBean(Ordered.class);
                    offer(context, "a", 1);
                    org.junit.jupiter.api.Assertions.assertTimeout(
                            Duration.ofSeconds(25), context::close, "waited out the pool's phase");
                    calls.addAll(listener.calls);
                });
        assertThat(calls).contains("first 1 on pool-1");
    }

    @Test
    void refusesAPoolWithFewerThreadsThanLoops() {
        assertRefused(
                rings("a.consumer.executor=pool", "a.consumer.concurrency=2")
                        .withBean("pool", ThreadPoolTaskExecutor.class)
                        .withBean(Ordered.class),
                "'a'",
                "'pool'",
                "only 1 of 2");
        eventually(() ->
                threads("pool-1").stream().noneMatch(thread -> thread.getName().equals("pool-1")));
    }

    static class Private {
        @RingListener("a")
        @SuppressWarnings("unused")
        private void hidden(String event) {}
    }

    static class TwoParameters {
        @RingListener("a")
        void two(String event, String more) {}
    }

    @Test
    void refusesAListenerThatCouldNeverWork() {
        assertRefused(
                rings("b.capacity=1", "c.capacity=1").withBean(TwoParameters.class),
                "TwoParameters#two",
                "'a'",
                "[b, c]");
        assertRefused(
                rings("a.type=java.lang.String").withBean(Ordered.class),
                "Ordered#numbers",
                "'a'",
                "java.lang.String",
                "java.lang.Integer");
        assertRefused(
                rings("a.type=java.lang.Long").withBean(TransactionalStore.class),
                "TransactionalStore#",
                "java.lang.Long",
                "java.lang.String");
        assertRefused(rings("a.capacity=1").withBean(Private.class), "Private#hidden", "'a'", "private");
        assertRefused(rings("a.capacity=1").withBean(TwoParameters.class), "#two", "2 parameters");
    }
}
