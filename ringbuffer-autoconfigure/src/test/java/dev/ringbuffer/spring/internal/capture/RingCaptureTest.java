package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingCapture.On;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kotlinx.coroutines.flow.FlowKt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class RingCaptureTest {

    public record Order(long id) {}

    static class Shop {
        @RingCapture("a")
        public Object echo(Object value) {
            return value;
        }

        @RingCapture(value = "a", on = On.THROW)
        public void fail(boolean really) throws IOException {
            if (really) {
                throw new IOException("no");
            }
        }

        @RingCapture(value = "a", payload = "@prefix + #order.id", condition = "#order.id > ${least:1}")
        public void place(Order order) {}

        @RingCapture(value = "a", payload = "#value.id")
        public Object id(Object value) {
            return value;
        }

        @RingCapture(value = "calls", on = On.ALWAYS)
        public int divide(Integer a, int b) {
            return a / b;
        }

        @RingCapture(value = "a", on = On.ALWAYS)
        public CompletableFuture<String> later(CompletableFuture<String> source) {
            return source.thenApply(text -> text);
        }
    }

    private void withShop(BiConsumer<Shop, ApplicationContext> test) {
        rings("a.mode=overwrite", "calls.type=" + CapturedCall.class.getName())
                .withBean(Shop.class)
                .withBean("prefix", String.class, () -> "#")
                .run(context -> test.accept(context.getBean(Shop.class), context));
    }

    @Test
    void capturesTheResultOrTheException() {
        withShop((shop, context) -> {
            assertThat(shop.echo("x")).isEqualTo("x");
            assertThat(shop.echo(null)).isNull();
            assertThat(catchThrowable(() -> shop.fail(false))).isNull();
            Throwable thrown = catchThrowable(() -> shop.fail(true));
            assertThat(thrown).isInstanceOf(IOException.class);
            assertThat(ring(context, "a").snapshot()).containsExactly("x", thrown);
        });
    }

    @Test
    void evaluatesPayloadAndCondition() {
        withShop((shop, context) -> {
            shop.place(new Order(1));
            shop.place(new Order(2));
            assertThat(ring(context, "a").snapshot()).containsExactly("#2");
        });
    }

    public record Invoice(String id) {}

    @Test
    void aHotExpressionSurvivesAChangeOfTypes() {
        withShop((shop, context) -> {
            IntStream.range(0, 1000).forEach(i -> shop.id(new Order(i)));
            shop.id(new Invoice("i"));
            assertThat(ring(context, "a").snapshot()).hasSize(1001).endsWith(999L, "i");
        });
    }

    @Test
    void capturesTheWholeCall() {
        withShop((shop, context) -> {
            Instant before = Instant.now();
            shop.divide(6, 3);
            Throwable thrown = catchThrowable(() -> shop.divide(null, 1));
            List<CapturedCall> calls = context.getBean(Rings.class)
                    .get("calls", CapturedCall.class)
                    .snapshot();
            assertThat(calls.get(0))
                    .extracting("method", "arguments", "result", "error")
                    .containsExactly("Shop#divide", List.of(6, 3), 2, null);
            assertThat(calls.get(0).startedAt()).isBetween(before, Instant.now());
            assertThat(calls.get(1)).extracting("arguments", "error").containsExactly(Arrays.asList(null, 1), thrown);
        });
    }

    @Test
    void capturesAStageWhenItCompletes() {
        withShop((shop, context) -> {
            CompletableFuture<String> good = new CompletableFuture<>();
            IOException error = new IOException();
            CompletableFuture<String> returned = shop.later(good);
            assertThat(shop.later(CompletableFuture.failedFuture(error))).isCompletedExceptionally();
            good.complete("x");
            assertThat(returned).isCompletedWithValue("x");
            assertThat(ring(context, "a").snapshot()).containsExactly(error, "x");
        });
    }

    @Test
    void aFailingCaptureIsLoggedAndTheCallGoesOn(CapturedOutput output) {
        withShop((shop, context) -> {
            Mono<String> publisher = Mono.just("x");
            assertThat(shop.id("card 4111")).isEqualTo("card 4111");
            assertThat(shop.id("card 4111")).isEqualTo("card 4111");
            assertThat(shop.echo(publisher)).isSameAs(publisher);
            assertThat(ring(context, "a").size()).isZero();
        });
        assertThat(output)
                .containsOnlyOnce("Shop#id made no event")
                .contains("#value.id", "publisher")
                .doesNotContain("4111");
    }

    @Test
    void waitsForRoomUpToMaxWait() {
        rings("a.capacity=1", "a.capture.max-wait=1h", "calls.capacity=1")
                .withBean(Shop.class)
                .withBean("prefix", String.class, () -> "")
                .run(context -> {
                    Shop shop = context.getBean(Shop.class);
                    shop.echo(1);
                    Thread.currentThread().interrupt();
                    shop.echo(2);
                    assertThat(Thread.interrupted()).isTrue();
                    Thread caller = new Thread(() -> shop.echo(3));
                    caller.start();
                    eventually(() -> LockSupport.getBlocker(caller) != null);
                    assertThat(ring(context, "a").poll()).isEqualTo(1);
                    caller.join();
                    assertThat(ring(context, "a").poll()).isEqualTo(3);
                    assertThat(ring(context, "a").stats().rejected()).isEqualTo(1);
                });
    }

    @RingEvent("a")
    interface Marked {}

    record Payload() implements Marked {}

    @RingEvent("${ring:a}")
    static class Classic extends ApplicationEvent {
        Classic() {
            super("source");
        }
    }

    @RingEvent("gone")
    record Astray() {}

    @Test
    void forwardsPublishedEvents() {
        rings("a.capacity=8").run(context -> {
            Classic classic = new Classic();
            Stream.of(new Payload(), "unmarked", classic).forEach(context::publishEvent);
            assertThat(ring(context, "a").snapshot()).containsExactly(new Payload(), classic);
            assertThatThrownBy(() -> context.publishEvent(new Astray()))
                    .hasMessageContainingAll("Astray", "'gone'", "[a]");
        });
    }

    static class NoPayload {
        @RingCapture("a")
        public void call() {}
    }

    static class Unparsable {
        @RingCapture(value = "a", payload = "1 +")
        public void call() {}
    }

    static class Misspelt {
        @RingCapture(value = "a", payload = "#ordr.id")
        public void call(Order order) {}
    }

    static class FinalMethod {
        @RingCapture("a")
        public final String call() {
            return "";
        }
    }

    static final class FinalClass {
        @RingCapture("a")
        public String call() {
            return "";
        }
    }

    static class StaticMethod {
        @RingCapture("a")
        public static String call() {
            return "";
        }
    }

    static class Reactive {
        @RingCapture("a")
        public Flux<Long> call() {
            return Flux.empty();
        }
    }

    static class NoValue {
        @RingCapture("a")
        public Mono<Void> call() {
            return Mono.empty();
        }
    }

    static class Connectable {
        @RingCapture("a")
        public ConnectableFlux<String> call() {
            return Flux.just("").publish();
        }
    }

    /** The tests have Kotlin's coroutines, but not their bridge to Reactor. */
    static class NoBridge {
        @RingCapture("a")
        public kotlinx.coroutines.flow.Flow<String> call() {
            return FlowKt.emptyFlow();
        }
    }

    static class WrongType {
        @RingCapture("a")
        public CompletionStage<Long> call() {
            return CompletableFuture.completedFuture(1L);
        }
    }

    static class NoRing {
        @RingCapture("b")
        public String call() {
            return "";
        }
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(NoPayload.class, "payload"),
                Arguments.of(Unparsable.class, "\"1 +\", which does not parse"),
                Arguments.of(Misspelt.class, "unknown variable #ordr"),
                Arguments.of(FinalMethod.class, "it is final"),
                Arguments.of(FinalClass.class, "its class is final"),
                Arguments.of(StaticMethod.class, "it is static"),
                Arguments.of(Reactive.class, "java.lang.Long"),
                Arguments.of(NoValue.class, "payload"),
                Arguments.of(Connectable.class, "Declare it as a Flux"),
                Arguments.of(NoBridge.class, "Add kotlinx-coroutines-reactor"),
                Arguments.of(WrongType.class, "java.lang.Long"),
                Arguments.of(NoRing.class, "The rings are [a]"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void refusesAMistakeAtStartUp(Class<?> bean, String cause) {
        assertRefused(rings("a.type=java.lang.String").withBean(bean), bean.getSimpleName() + "#call", cause);
    }
}
