package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.rings;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingCapture.On;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import org.reactivestreams.Publisher;
import org.springframework.context.ApplicationContext;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A bean whose methods return the publishers that they are given, captured in the ring {@code a}. */
class Sources {

    @RingCapture(value = "a", on = On.ALWAYS)
    public Mono<Object> one(Mono<Object> source) {
        return source;
    }

    @RingCapture(value = "a", on = On.ALWAYS)
    public Flux<Object> many(Flux<Object> source) {
        return source;
    }

    @RingCapture("a")
    public Publisher<Object> any(Publisher<Object> source) {
        return source;
    }

    @RingCapture("a")
    public Flow.Publisher<Object> jdk(Flux<Object> source) {
        return JdkFlowAdapter.publisherToFlowPublisher(source);
    }

    @RingCapture(value = "a", payload = "#name + ':' + #result", condition = "#result != 'skip'")
    public Mono<String> named(String name, Mono<String> source) {
        return source;
    }

    @RingCapture(value = "a", payload = "#call")
    @RingCapture(value = "a", payload = "#result.length()")
    public Flux<Object> twice(Flux<Object> source) {
        return source;
    }

    @RingCapture(value = "a", on = On.THROW)
    public Mono<String> throwing(RuntimeException error) {
        throw error;
    }

    @RingCapture(value = "a", afterCommit = true)
    public Flux<Object> committed(Flux<Object> source) {
        return source;
    }

    @RingCapture("a")
    public Object plain(Object value) {
        return value;
    }

    @RingCapture("a")
    public CompletableFuture<Object> stage(Object value) {
        return CompletableFuture.completedFuture(value);
    }

    static void with(BiConsumer<Sources, ApplicationContext> test, String... properties) {
        rings(properties).withBean(Sources.class).run(context -> test.accept(context.getBean(Sources.class), context));
    }
}
