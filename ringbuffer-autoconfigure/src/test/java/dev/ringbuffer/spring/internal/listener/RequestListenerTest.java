package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

class RequestListenerTest {

    private static final String PRICES = "prices.mode=request-response";

    static class Batched {
        final List<List<String>> calls = new CopyOnWriteArrayList<>();

        @RingListener("prices")
        Map<String, Integer> lookUp(List<String> products) {
            calls.add(products);
            if (calls.size() == 1) {
                throw new IllegalStateException();
            }
            return Map.of("tea", 3, "cocoa", 5);
        }
    }

    record Client(RequestRing<String, Integer> any) {}

    @ParameterizedTest
    @ValueSource(strings = {"prices.capacity=8", "prices.type=java.lang.String", "prices.propagate-context=true"})
    void manyRequestsBecomeOneCallWhichIsRetried(String setting) {
        rings(
                        PRICES,
                        setting,
                        "prices.consumer.max-delay=1h",
                        "prices.consumer.max-attempts=2",
                        "prices.consumer.backoff=1ms")
                .withBean(Batched.class)
                .withBean(Client.class)
                .run(context -> {
                    List<CompletableFuture<Integer>> replies = Stream.of("cocoa", "milk", "tea")
                            .map(context.getBean(Client.class).any()::request)
                            .toList();
                    flush(context);
                    assertThat(replies).extracting(reply -> reply.getNow(-1)).containsExactly(5, null, 3);
                    assertThat(context.getBean(Batched.class).calls)
                            .hasSize(2)
                            .containsOnly(List.of("cocoa", "milk", "tea"));
                });
    }

    static class Single {
        @RingListener("prices")
        Object answer(Callable<?> request) throws Exception {
            return request.call();
        }
    }

    @Test
    void aSingleRequestGetsItsReplyItsErrorAndItsContext() {
        rings(PRICES, "prices.propagate-context=true").withBean(Single.class).run(context -> {
            RequestRing<Object, Object> ring = context.getBean(Rings.class).requests("prices");
            try (MDC.MDCCloseable unused = MDC.putCloseable("user", "A")) {
                assertThat(ring.request((Callable<?>) () -> MDC.get("user")).get())
                        .isEqualTo("A");
            }
            assertThatThrownBy(ring.request((Callable<?>) () -> {
                        throw new IOException();
                    })::get)
                    .hasCauseInstanceOf(IOException.class);
            assertThatThrownBy(ring.request("fits no listener")::get)
                    .hasCauseInstanceOf(IllegalArgumentException.class);
            flush(context);
            assertThat(loops(context, "prices")).extracting("handled", "failed").containsExactly(1L, 2L);
        });
    }

    static class Slow {
        final CompletableFuture<?> gate = new CompletableFuture<>();

        @RingListener("prices")
        void answer(List<Integer> requests) {
            gate.join();
        }
    }

    @Test
    void aShutdownThatTimesOutFailsEveryRequest() {
        rings(PRICES, "prices.consumer.batch-size=2", "prices.consumer.shutdown-timeout=50ms")
                .withBean(Slow.class)
                .run(context -> {
                    Slow listener = context.getBean(Slow.class);
                    List<CompletableFuture<Object>> replies = Stream.of(1, 2, 3, 4)
                            .map(context.getBean(Rings.class).<Integer, Object>requests("prices")::request)
                            .toList();
                    context.close();
                    assertThat(replies).allMatch(CompletableFuture::isCompletedExceptionally);
                    listener.gate.complete(null);
                });
    }

    @Test
    void aVoidListenerRepliesNull() {
        rings(PRICES).withBean(Slow.class).run(context -> {
            context.getBean(Slow.class).gate.complete(null);
            assertThat(context.getBean(Rings.class)
                            .requests("prices")
                            .request(1)
                            .get())
                    .isNull();
        });
    }

    static class ByPosition {
        @RingListener("prices")
        List<Integer> lookUp(List<String> products) {
            return List.of();
        }
    }

    static class Capturing {
        @RingCapture("prices")
        public String call() {
            return "";
        }
    }

    @Test
    void refusesWhatCannotAnswerARequest() {
        assertRefused(rings(PRICES).withBean(ByPosition.class), "ByPosition#lookUp", "Map");
        assertRefused(rings(PRICES).withBean(Batched.class).withBean(Single.class), "'prices'", "#answer", "second");
        assertRefused(rings(PRICES).withBean(Capturing.class), "Capturing#call", "RequestRing");
    }
}
