package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** The application of the Spring benchmarks, with Actuator and Micrometer on, and rings with default settings. */
@EnableAutoConfiguration
@EnableAsync
@Import({Shop.Orders.class, Shop.AsyncListener.class, Shop.Receiver.class, Shop.Journals.class, Shop.FileListener.class
})
public class Shop {

    /** Made anew for every call, as real events are. */
    public record Order(long id) {

        /** One of 1,024. */
        public int key() {
            return (int) id & 1023;
        }
    }

    /** What the migration from {@code @Async} makes of an event. */
    @RingEvent("orders")
    public record Placed(long id) {}

    /** The two captures. */
    public static class Orders {
        @RingCapture("orders")
        public Order place(Order order) {
            return order;
        }

        @RingCapture(value = "orders", payload = "#order.id")
        public Order placeById(Order order) {
            return order;
        }
    }

    /** Two handlers must not slow each other by counting on one cache line. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration", "serial"})
    private static final class Apart extends LongAdder {
        long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14;
    }

    /** Where every contender delivers. */
    public static class Receiver {
        final LongAdder count = new Apart();
        volatile Consumer<Object> action = event -> count.increment();

        /** Of a second group or handler, which does the same work. */
        final LongAdder secondCount = new Apart();

        volatile Consumer<Object> secondAction = event -> secondCount.increment();

        @RingListener("orders")
        public void on(Object event) {
            action.accept(event);
        }

        @RingListener("single")
        public void onSingle(Object event) {
            on(event);
        }

        public void onSecond(Object event) {
            secondAction.accept(event);
        }

        @RingListener("batches")
        public void onBatch(List<Object> batch) {
            for (Object event : batch) {
                on(event);
            }
        }
    }

    /** Only for the contenders that have journals. */
    @ConditionalOnProperty("ringbuffer.rings.groups.journal.enabled")
    public static class Journals {
        private final Receiver receiver;

        Journals(Receiver receiver) {
            this.receiver = receiver;
        }

        @RingListener("journal")
        @RingListener(value = "groups", group = "first")
        public void on(Object event) {
            receiver.on(event);
        }

        @RingListener(value = "groups", group = "second")
        public void onSecond(Object event) {
            receiver.onSecond(event);
        }
    }

    /** Only for the contenders that have a file. */
    @ConditionalOnProperty("ringbuffer.rings.file.journal.directory")
    public static class FileListener {
        final Arrivals arrivals = new Arrivals();

        @RingListener("file")
        public void on(Object event) {
            arrivals.add(event);
        }
    }

    /** What applications write today. */
    public static class AsyncListener {
        private final Receiver receiver;

        AsyncListener(Receiver receiver) {
            this.receiver = receiver;
        }

        @Async
        @EventListener
        public void on(Order order) {
            receiver.on(order);
        }
    }

    /** Only a ring that is declared as a bean can promise a single producer. */
    @Bean
    Ring<Object> single() {
        return Ring.builder("single").singleProducer(true).build();
    }

    static ConfigurableApplicationContext start(boolean web, String... properties) {
        return new SpringApplicationBuilder(Shop.class)
                .web(web ? WebApplicationType.SERVLET : WebApplicationType.NONE)
                .properties(
                        "spring.main.banner-mode=off",
                        "logging.level.root=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=ringbuffers",
                        "ringbuffer.rings.orders.mode=producer-consumer",
                        "ringbuffer.rings.batches.mode=producer-consumer")
                .properties(properties)
                .run();
    }

    /** Prints the milliseconds from the start of the JVM until the application is ready. */
    public static void main(String[] properties) {
        try (ConfigurableApplicationContext unused = start(true, properties)) {
            System.out.println(
                    java.lang.management.ManagementFactory.getRuntimeMXBean().getUptime());
        }
    }
}
