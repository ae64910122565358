package dev.ringbuffer.spring.internal.aot.shop;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.ringbuffer.Ring;
import dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration;
import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import io.micrometer.core.instrument.binder.cache.EhCache2Metrics;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An application that is built and never run. There is only one way to find each of its event classes. */
@Configuration(proxyBeanMethods = false)
@AutoConfigurationPackage
@ImportAutoConfiguration(RingBufferAutoConfiguration.class)
public class Shop {

    public static final List<String> PROPERTIES = List.of(
            "ringbuffer.defaults.type=" + OfDefaults.class.getName(),
            "ringbuffer.defaults.consumer.give-up-on=java.util.zip.ZipException",
            "ringbuffer.rings.orders.type=" + Order.class.getName(),
            "ringbuffer.rings.orders.conflate-by=id.version(), day.dayOfYear",
            "ringbuffer.rings.orders.consumer.give-up-on=java.io.EOFException,java.net.BindException",
            "ringbuffer.rings.orders.kafka.topic=orders",
            "ringbuffer.rings.orders.kafka.key=region()",
            "ringbuffer.rings.payments.type=" + Payment.class.getName(),
            "ringbuffer.rings.payments.journal.enabled=true",
            "ringbuffer.rings.payments.groups.mail.give-up-on=java.net.ConnectException",
            "ringbuffer.rings.payments.groups.mail.order-by=#root.issuer()",
            "ringbuffer.rings.days.type=java.time.Year",
            "ringbuffer.rings.odd.type=" + EhCache2Metrics.class.getName(),
            "shop.condition=#name.isBlank()");

    public record Order(UUID id, LocalDate day) {
        public String region() {
            return "";
        }

        public void cancel() {}
    }

    public sealed interface Payment {}

    public sealed interface Card extends Payment {}

    public record Debit(int value) implements Card {
        public String issuer() {
            return "";
        }
    }

    public abstract static class Parcel<T> {
        public InField field;

        @JsonProperty
        InAnnotatedField annotated;

        Unrelated hidden;

        public T getContents() {
            return null;
        }
    }

    public static class Box extends Parcel<InTypeArgument> {}

    public static class Crate extends Box {}

    public interface Label {}

    public record InProperty(int value) implements Label {}

    public static class Labelled {
        public List<Label>[] getLabels() {
            return null;
        }
    }

    @RingEvent("orders")
    public interface Published {}

    public record Announced(int value) implements Published {}

    @RingEvent("orders")
    @RingEvent("payments")
    public record AnnouncedTwice(int value) {}

    public record OfDefaults(int value) {}

    public record OfBean(int value) {}

    public record Single(int value) {}

    public record InList(int value) {}

    public record InBatch(int value) {}

    public record OfGenericBean(int value) {}

    public record Returned(int value) {}

    public record InStage(int value) {}

    public record InMono(int value) {}

    public record InFlux(int value) {}

    public record Resumed(int value) {}

    public record Argument(int value) {}

    public record InField(int value) {}

    public record InAnnotatedField(int value) {}

    public record InTypeArgument(int value) {}

    public record Constructed(int value) {}

    public record Converted(int value) {
        public int shard() {
            return 0;
        }
    }

    public record Unrelated(int value) {}

    public static class Refusal extends RuntimeException {
        public int getCode() {
            return 0;
        }
    }

    public static class Converter {
        public Converted convert(String name) {
            return null;
        }
    }

    public static class Sink<E> {
        @RingListener("orders")
        void take(E event) {}
    }

    public static class Listeners {
        @RingListener("orders")
        void single(Single event) {}

        @RingListener("orders")
        @RingListener("payments")
        void list(List<? extends InList> events) {}

        @RingListener("orders")
        void batch(Batch<InBatch> events) {}

        @RingListener("orders")
        <C extends Comparable<C>> void recursive(C event) {}

        @RingListener("orders")
        void box(Box event) {}

        @RingListener("orders")
        void labelled(Labelled event) {}
    }

    public static class Captures {
        @RingCapture("orders")
        public Returned returned(Argument argument) {
            return null;
        }

        @RingCapture("orders")
        public CompletionStage<InStage> stage() {
            return null;
        }

        @RingCapture("orders")
        public Mono<List<InMono>> mono() {
            return null;
        }

        @RingCapture("orders")
        public Flux<InFlux> flux() {
            return null;
        }

        /** The shape of a suspending function, whose last parameter is a {@code Continuation<? super T>}. */
        @RingCapture("orders")
        public Object suspending(Consumer<? super List<? extends Resumed>> continuation) {
            return null;
        }

        @RingCapture(value = "orders", payload = "@converter.convert(#name)", condition = "${shop.condition}")
        @RingCapture(value = "payments", payload = "new dev.ringbuffer.spring.internal.aot.shop.Shop$Constructed(1)")
        @RingCapture(value = "days", condition = "#error.code > T(Math).abs(#call.duration.toMillis())")
        @RingCapture(value = "days", payload = "${known.only.at.run.time}", condition = "#result.shard() > 0")
        public void expressions(String name) {}
    }

    @Bean
    Ring<OfBean> ownRing() {
        return Ring.<OfBean>builder("own").build();
    }

    @Bean
    Sink<OfGenericBean> sink() {
        return new Sink<>();
    }

    @Bean
    Converter converter() {
        return new Converter();
    }

    @Bean
    Listeners listeners() {
        return new Listeners();
    }

    @Bean
    Captures captures() {
        return new Captures();
    }
}
