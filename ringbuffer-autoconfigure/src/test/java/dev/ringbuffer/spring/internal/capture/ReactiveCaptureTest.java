package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.ring;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.spring.CapturedCall;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each case on a ring whose writes never wait, and on one whose writes may, since those take other operators. */
class ReactiveCaptureTest {

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @ValueSource(strings = {"a.capture.max-wait=0", "a.capture.max-wait=1h"})
    @interface BothWays {}

    private final IOException error = new IOException("no");

    @BothWays
    void aMonoGivesItsValueOrErrorAtEachSubscription(String ring) {
        Sources.with(
                (sources, context) -> {
                    AtomicInteger count = new AtomicInteger();
                    Mono<Object> counting = sources.one(Mono.fromSupplier(count::incrementAndGet));
                    assertThat(ring(context, "a").size()).isZero();
                    assertThat(counting.repeat(1).collectList().block()).containsExactly(1, 2);
                    assertThat(sources.one(Mono.error(error))
                                    .materialize()
                                    .block()
                                    .getThrowable())
                            .isSameAs(error);
                    assertThat(sources.one(Mono.empty()).block()).isNull();
                    assertThat(ring(context, "a").snapshot()).containsExactly(1, 2, error);
                },
                ring);
    }

    @BothWays
    void aFluxGivesEachElementAndItsError(String ring) {
        Sources.with(
                (sources, context) -> {
                    Flux<Object> failing = Flux.<Object>just(1, 2).concatWith(Mono.error(error));
                    assertThat(sources.many(failing)
                                    .onErrorResume(Mono::just)
                                    .collectList()
                                    .block())
                            .containsExactly(1, 2, error);
                    assertThat(sources.many(Flux.empty()).blockLast()).isNull();
                    assertThat(ring(context, "a").snapshot()).containsExactly(1, 2, error);
                },
                ring);
    }

    @BothWays
    void aCancelledSubscriptionCapturesNothingMore(String ring) {
        Sources.with(
                (sources, context) -> {
                    AtomicReference<CoreSubscriber<? super Object>> interrupted = new AtomicReference<>();
                    Mono<Object> answersWithAnError = new Mono<>() {
                        @Override
                        public void subscribe(CoreSubscriber<? super Object> subscriber) {
                            Mono.never().subscribe(subscriber);
                            interrupted.set(subscriber);
                        }
                    };
                    sources.one(answersWithAnError)
                            .onErrorComplete()
                            .subscribe()
                            .dispose();
                    interrupted.get().onError(new InterruptedException());
                    assertThat(sources.many(Flux.range(1, 100).cast(Object.class))
                                    .take(2)
                                    .blockLast())
                            .isEqualTo(2);
                    assertThat(ring(context, "a").snapshot()).containsExactly(1, 2);
                },
                ring);
    }

    @BothWays
    void expressionsSeeEachValueAndAnEmptyMonoIsLikeNull(String ring) {
        Sources.with(
                (sources, context) -> {
                    Stream.of(Mono.just("x"), Mono.just("skip"), Mono.<String>empty(), Mono.<String>error(error))
                            .forEach(source ->
                                    sources.named("n", source).onErrorComplete().block());
                    assertThat(ring(context, "a").snapshot()).containsExactly("n:x", "n:null");
                },
                ring);
    }

    @BothWays
    void eachElementIsACallOfItsOwnAndAFailingExpressionStopsNothing(String ring) {
        Sources.with(
                (sources, context) -> {
                    assertThat(sources.twice(Flux.just(7, "abc")).collectList().block())
                            .containsExactly(7, "abc");
                    assertThat(ring(context, "a").snapshot())
                            .map(event -> event instanceof CapturedCall call ? call.result() : event)
                            .containsExactly(7, "abc", 3);
                    assertThat(ring(context, "a").stats().rejected()).isOne();
                },
                ring);
    }

    @BothWays
    void otherPublishersKeepTheirKind(String ring) {
        Sources.with(
                (sources, context) -> {
                    assertThat(((Mono<Object>) sources.any(Mono.just(1))).block())
                            .isEqualTo(1);
                    assertThat(((Flux<Object>) sources.any(Flux.just(2, 3))).blockLast())
                            .isEqualTo(3);
                    assertThat(JdkFlowAdapter.flowPublisherToFlux(sources.jdk(Flux.just(4)))
                                    .blockLast())
                            .isEqualTo(4);
                    assertThat(sources.one(null)).isNull();
                    assertThat(ring(context, "a").snapshot()).containsExactly(1, 2, 3, 4);
                },
                ring);
    }

    @BothWays
    void anExceptionInPlaceOfThePublisherIsCapturedAndThrown(String ring) {
        Sources.with(
                (sources, context) -> {
                    RuntimeException early = new IllegalArgumentException();
                    assertThatThrownBy(() -> sources.throwing(early)).isSameAs(early);
                    assertThat(ring(context, "a").snapshot()).containsExactly(early);
                },
                ring);
    }

    @Test
    void aRingThatNeverWaitsLeavesTheDemandAsItIs() {
        Sources.with(
                (sources, context) -> {
                    List<Long> requests = new ArrayList<>();
                    sources.many(Flux.<Object>just(1, 2, 3).doOnRequest(requests::add))
                            .blockLast();
                    assertThat(requests).containsExactly(Long.MAX_VALUE);
                    assertThat(ring(context, "a").stats().rejected()).isEqualTo(2);
                },
                "a.capacity=1");
    }
}
