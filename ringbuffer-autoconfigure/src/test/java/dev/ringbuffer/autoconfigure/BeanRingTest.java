package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;

/** Rings that the application declares, beside keys under their names. */
class BeanRingTest {

    static class OtherKinds {
        @Bean
        RecordRing trace() {
            return RecordRing.builder("trace").build();
        }

        @Bean
        RequestRing<String, String> prices() {
            return RequestRing.<String, String>builder("prices").build();
        }
    }

    record User(@Qualifier("trace") RecordRing any, RequestRing<String, String> pricesRing) {}

    @Test
    void recordAndRequestRingsTakeKeysToo() {
        rings("trace.expose-events=true", "prices.consumer.batch-size=2")
                .withBean(User.class)
                .withUserConfiguration(OtherKinds.class)
                .run(context -> {
                    RingRegistry registry = context.getBean(RingRegistry.class);
                    assertThat(registry.get("trace").ring())
                            .isSameAs(context.getBean(User.class).any());
                    assertThat(registry.get("trace").settings().exposeEvents()).isTrue();
                    assertThat(registry.get("prices").settings().drain().batchSize())
                            .isEqualTo(2);
                });
    }

    static class Service implements DisposableBean {
        final Ring<String> ring;
        boolean acceptedAtTheEnd;

        Service(Ring<String> ordersRing, Rings rings) {
            ring = ordersRing;
            assertThat(rings.names()).contains("orders");
        }

        @RingListener("orders")
        void on(String event) {}

        @Override
        public void destroy() {
            acceptedAtTheEnd = ring.offer("last");
        }
    }

    static class NeedsTheService {
        @Bean
        Ring<Long> evicting(Service service) {
            return Ring.<Long>builder("evicting").build();
        }
    }

    @Test
    void searchingForABeanRingMakesNoCycle() {
        rings("orders.consumer.batch-size=2")
                .withBean(Service.class)
                .withUserConfiguration(NeedsTheService.class)
                .run(context -> assertThat(context.getBean(Rings.class).names()).containsExactly("evicting", "orders"));
    }

    static class Orders {
        @Bean
        Ring<String> orders() {
            return Ring.<String>builder("orders").build();
        }
    }

    @Test
    void aRingWithTwoBeanNamesIsClosedOnceAndLast(@TempDir Path directory) {
        rings("orders.consumer.auto-start=false", "orders.dump.on=shutdown", "orders.dump.directory=" + directory)
                .withUserConfiguration(Orders.class)
                .withBean(Service.class)
                .run(context -> {
                    Service service = context.getBean(Service.class);
                    context.close();
                    assertThat(service.acceptedAtTheEnd).isTrue();
                    assertThat(service.ring.stats().discarded()).isEqualTo(1);
                    assertThat(directory.toFile().listFiles())
                            .singleElement()
                            .satisfies(dump -> assertThat(dump).content().endsWith("\"last\"\n"));
                });
    }
}
