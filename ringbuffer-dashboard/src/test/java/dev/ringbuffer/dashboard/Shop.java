package dev.ringbuffer.dashboard;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** A user's application, on a free loopback port, with whichever web stack the class path has. */
final class Shop implements AutoCloseable {

    @EnableAutoConfiguration
    @Import(Orders.class)
    static class Application {}

    static class Orders {
        final List<Object> saved = new CopyOnWriteArrayList<>();
        volatile boolean down;

        @RingListener("orders")
        void save(Object order) {
            if (down) {
                throw new IllegalStateException("The database is down");
            }
            saved.add(order);
        }
    }

    final ConfigurableApplicationContext context;
    final Orders orders;
    final Rings rings;

    Shop(List<Class<?>> configurations, String... properties) {
        context = new SpringApplicationBuilder(Application.class)
                .sources(configurations.toArray(Class<?>[]::new))
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "spring.reactor.netty.shutdown-quiet-period=0",
                        "management.endpoints.web.exposure.include=ringbuffers,ringdashboard",
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "ringbuffer.defaults.consumer.shutdown-timeout=100ms",
                        "ringbuffer.rings.orders.consumer.dead-letter=failed",
                        "ringbuffer.rings.failed.expose-events=true")
                .run(Stream.of(properties).map(property -> "--" + property).toArray(String[]::new));
        orders = context.getBean(Orders.class);
        rings = context.getBean(Rings.class);
    }

    Ring<Object> ring(String name) {
        return rings.get(name, Object.class);
    }

    /** On the management port, if there is one. */
    String url(String path) {
        return "http://127.0.0.1:"
                + context.getEnvironment().resolvePlaceholders("${local.management.port:${local.server.port}}") + path;
    }

    @Override
    public void close() {
        context.close();
    }
}
