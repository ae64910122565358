package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

class ReactiveListenerTest {

    /** Each event is the work that its listener returns. */
    static class Workers {
        final AtomicInteger calls = new AtomicInteger();

        @RingListener("a")
        Mono<?> one(Mono<?> work) {
            calls.incrementAndGet();
            return work;
        }

        @RingListener("a")
        Flux<?> many(Flux<?> work) {
            return work;
        }
    }

    @Test
    void anEventIsHandledWhenItsPublisherCompletes() {
        rings("a.capacity=8").withBean(Workers.class).run(context -> {
            Sinks.Many<Object> elements = Sinks.many().unicast().onBackpressureBuffer();
            elements.tryEmitNext(1).orThrow();
            AtomicInteger seen = new AtomicInteger();
            offer(
                    context,
                    "a",
                    elements.asFlux().doOnNext(any -> seen.incrementAndGet()),
                    Mono.fromRunnable(seen::incrementAndGet));
            eventually(() -> seen.get() == 1);
            assertThat(loops(context, "a").handled()).isZero();
            elements.tryEmitNext(2).orThrow();
            elements.tryEmitComplete().orThrow();
            flush(context);
            assertThat(seen).hasValue(3);
            assertThat(loops(context, "a").handled()).isEqualTo(2);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.consumer.concurrency=1", "a.consumer.order-by=#this", "a.journal.enabled=true"})
    void anErrorIsRetriedWithANewCallAndReachesTheDeadLetterAsItIs(String kind) {
        rings(
                        kind,
                        "a.consumer.max-attempts=3",
                        "a.consumer.backoff=1ms",
                        "a.consumer.dead-letter=dead",
                        "dead.capacity=8")
                .withBean(Workers.class)
                .run(context -> {
                    IOException error = new IOException();
                    offer(context, "a", Mono.error(error).subscribeOn(Schedulers.parallel()));
                    flush(context);
                    assertThat(context.getBean(Workers.class).calls).hasValue(3);
                    assertThat(((FailedEvent) ring(context, "dead").poll()).error())
                            .isSameAs(error);
                });
    }

    @Test
    void aShutdownThatGivesUpCancelsTheWorkAndCountsTheEvent() {
        rings("a.consumer.shutdown-timeout=10ms").withBean(Workers.class).run(context -> {
            CountDownLatch subscribed = new CountDownLatch(1);
            CountDownLatch cancelled = new CountDownLatch(1);
            ManagedRing ring = context.getBean(RingRegistry.class).get("a");
            offer(
                    context,
                    "a",
                    Mono.never().doOnRequest(any -> subscribed.countDown()).doOnCancel(cancelled::countDown));
            subscribed.await();
            context.close();
            cancelled.await();
            assertThat(ring.drainStats().failed()).isOne();
        });
    }

    static class Answers {
        @RingListener("a")
        Mono<Integer> length(String text) {
            return text.isEmpty() ? Mono.empty() : Mono.just(text.length());
        }

        @RingListener("b")
        Mono<Map<String, Integer>> lengths(List<String> texts) {
            return Flux.fromIterable(texts).collectMap(text -> text, String::length);
        }
    }

    @Test
    void aMonosValueIsTheReply() {
        rings("a.mode=request-response", "b.mode=request-response")
                .withBean(Answers.class)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    assertThat(rings.requests("a").request("abc").get()).isEqualTo(3);
                    assertThat(rings.requests("a").request("").get()).isNull();
                    assertThat(rings.requests("b").request("ab").get()).isEqualTo(2);
                });
    }

    static class Streaming {
        @RingListener("a")
        Flux<String> answer(String request) {
            return Flux.empty();
        }
    }

    static class ByPosition {
        @RingListener("a")
        Mono<List<String>> answer(List<String> requests) {
            return Mono.just(requests);
        }
    }

    @Test
    void refusesAnAnswerThatIsNotOneReplyForEachRequest() {
        assertRefused(rings("a.mode=request-response").withBean(Streaming.class), "#answer", "one reply");
        assertRefused(rings("a.mode=request-response").withBean(ByPosition.class), "#answer", "Return a Map");
    }
}
