package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import java.io.File;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;

/** In a JVM of its own, since the starter looks for libraries with its own class loader. */
class WithoutReactorTest {

    @RingEvent(value = "a", afterCommit = true)
    record Published() {}

    static class Shop {
        @RingCapture(value = "a", afterCommit = true)
        public String place(String order) {
            return order;
        }
    }

    static class Sink {
        final List<Object> seen = new CopyOnWriteArrayList<>();

        @RingListener("a")
        CompletableFuture<?> on(Object event) {
            return CompletableFuture.completedFuture(seen.add(event));
        }
    }

    static class Streaming {
        @RingCapture("a")
        public Flow.Publisher<String> orders() {
            return subscriber -> {};
        }
    }

    public static void main(String[] arguments) {
        assertThat(List.of("reactor.core.publisher.Mono", "org.reactivestreams.Publisher", "kotlin.Unit"))
                .noneMatch(name -> ClassUtils.isPresent(name, null));
        rings("a.capture.max-wait=1s", "a.propagate-context=true")
                .withBean(Shop.class)
                .withBean(Sink.class)
                .run(context -> {
                    context.getBean(Shop.class).place("tea");
                    context.publishEvent(new Published());
                    flush(context);
                    assertThat(context.getBean(Sink.class).seen).containsExactly("tea", new Published());
                });
        assertRefused(rings("a.capacity=1").withBean(Streaming.class), "#orders", "Add reactor-core");
    }

    @Test
    void theAnnotationsNeedNeitherReactorNorKotlin() throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        !new File(entry).getName().matches("(reactor|reactive-streams|kotlin|spring-webflux).*"))
                .collect(Collectors.joining(File.pathSeparator));
        Forked.run(WithoutReactorTest.class, List.of("-cp", classPath));
    }
}
