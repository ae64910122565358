package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** A capture on a thread that must not block. */
class EventLoopTest {

    @RingEvent("a")
    record Published() {}

    private final Scheduler loop = Schedulers.newSingle("loop");

    @AfterEach
    void stop() {
        loop.dispose();
    }

    /** Returns when the loop has subscribed, and is free again. */
    private <T> CompletableFuture<T> onLoop(Mono<T> work) {
        CompletableFuture<T> result = work.subscribeOn(loop).toFuture();
        Mono.fromRunnable(() -> {}).subscribeOn(loop).block(Duration.ofSeconds(30));
        return result;
    }

    /** The ring {@code a} has room for one event, and holds a 0. */
    private static void withFullRing(String maxWait, BiConsumer<Sources, ApplicationContext> test) {
        Sources.with(
                (sources, context) -> {
                    offer(context, "a", 0);
                    test.accept(sources, context);
                },
                "a.capacity=1",
                "a.capture.max-wait=" + maxWait);
    }

    private static Object take(ApplicationContext context) {
        eventually(() -> ring(context, "a").size() > 0);
        return ring(context, "a").poll();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.mode=producer-consumer", "a.mode=mpmc", "a.journal.enabled=true", "a.conflate-by=#this"})
    void resultsWaitForRoomInOrderWhileTheLoopGoesOn(String kind) {
        Sources.with(
                (sources, context) -> {
                    offer(context, "a", 0);
                    var first = onLoop(sources.one(Mono.just(1)).map(any -> Schedulers.isInNonBlockingThread()));
                    var second = onLoop(sources.one(Mono.just(2)));
                    assertThat(first).isNotDone();
                    assertThat(take(context)).isEqualTo(0);
                    assertThat(first.join()).isTrue();
                    assertThat(second).isNotDone();
                    assertThat(take(context)).isEqualTo(1);
                    assertThat(second.join()).isEqualTo(2);
                    assertThat(ring(context, "a").stats().rejected()).isZero();
                },
                "a.capacity=1",
                "a.capture.max-wait=1h",
                kind);
    }

    @Test
    void anErrorDoesNotOvertakeAnElementThatWaits() {
        withFullRing("1h", (sources, context) -> {
            IOException error = new IOException();
            Flux<Object> failing = Flux.create(sink -> sink.next(1).next(2).error(error));
            var seen = onLoop(sources.many(failing).onErrorResume(Mono::just).collectList());
            assertThat(Stream.generate(() -> take(context)).limit(4)).containsExactly(0, 1, 2, error);
            assertThat(seen.join()).containsExactly(1, 2, error);
        });
    }

    @Test
    void aChainThatMayBlockStillMayAfterItsWaitAlsoWithReactorsPoolFull() {
        withFullRing("20ms", (sources, context) -> {
            int writers = 3 * Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE;
            Mono<Boolean> mayBlock = sources.one(Mono.just(1)).map(any -> !Schedulers.isInNonBlockingThread());
            Flux<Boolean> all = Flux.range(0, writers)
                    .flatMap(any -> Mono.fromCallable(mayBlock::block).subscribeOn(Schedulers.boundedElastic()));
            assertThat(all.collectList().block(Duration.ofSeconds(30)))
                    .hasSize(writers)
                    .containsOnly(true);
        });
    }

    @Test
    void afterMaxWaitTheEventIsRejectedAndTheResultGoesOn() {
        withFullRing("20ms", (sources, context) -> {
            Flux<Object> all = Flux.range(1, 500).flatMap(i -> sources.one(Mono.just(i)));
            assertThat(onLoop(all.count()).join()).isEqualTo(500);
            assertThat(ring(context, "a").stats().rejected()).isEqualTo(500);
        });
    }

    @Test
    void aValueWhoseSubscriberLeavesWhileItWaitsIsStillWritten() {
        withFullRing("1h", (sources, context) -> {
            onLoop(sources.one(Mono.just(1))).cancel(true);
            assertThat(Stream.generate(() -> take(context)).limit(2)).containsExactly(0, 1);
        });
    }

    @Test
    void closingEndsTheWaitsAndTheirThread() {
        withFullRing("1h", (sources, context) -> {
            Ring<Object> ring = ring(context, "a");
            var waiting = onLoop(sources.one(Mono.just(1)));
            ((ConfigurableApplicationContext) context).close();
            assertThat(waiting.join()).isEqualTo(1);
            assertThat(ring.stats().rejected()).isOne();
            eventually(() -> threads("ringbuffer-writer-a").isEmpty());
        });
    }

    @Test
    void whatCannotBeDelayedIsRejectedAtOnce() {
        withFullRing("1h", (sources, context) -> {
            assertThat(onLoop(Mono.fromRunnable(() -> {
                        sources.plain(1);
                        sources.stage(2).join();
                        context.publishEvent(new Published());
                    })))
                    .isCompleted();
            assertThat(ring(context, "a").stats().rejected()).isEqualTo(3);
        });
    }

    @Test
    void aSingleProducersWriteStaysOnItsThread() {
        Ring<Object> ring = Ring.builder("a").capacity(1).singleProducer(true).build();
        rings("a.capture.max-wait=1h")
                .withBean("a", Ring.class, () -> ring)
                .withBean(Sources.class)
                .run(context -> {
                    assertThat(onLoop(context.getBean(Sources.class)
                                    .many(Flux.just(1, 2))
                                    .count()))
                            .isCompletedWithValue(2L);
                    assertThat(ring.stats().rejected()).isOne();
                });
    }

    static class Texts {
        @RingCapture("a")
        public Mono<String> text() {
            return Mono.just("x");
        }
    }

    @Test
    void aResultWaitsForItsSyncOffTheLoop(@TempDir Path directory) {
        rings(
                        "a.type=java.lang.String",
                        "a.journal.directory=" + directory,
                        "a.journal.size=16KB",
                        "a.journal.sync=always")
                .withBean(Texts.class)
                .run(context -> {
                    Mono<String> text = context.getBean(Texts.class).text();
                    assertThat(onLoop(text.map(any -> Thread.currentThread().getName()))
                                    .join())
                            .startsWith("parallel");
                    assertThat(context.getBean(Rings.class)
                                    .get("a", String.class)
                                    .snapshot())
                            .containsExactly("x");
                });
    }
}
