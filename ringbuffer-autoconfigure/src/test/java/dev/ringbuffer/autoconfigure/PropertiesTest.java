package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.Mode;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class PropertiesTest {

    @ParameterizedTest
    @ValueSource(strings = {"PRODUCER_CONSUMER", "Producer-Consumer", "producer/consumer", "producerConsumer"})
    void readsAModeInAnySpelling(String mode) {
        rings("a.mode=" + mode)
                .withPropertyValues("ringbuffer.defaults.mode=mpmc")
                .run(context -> assertThat(ring(context, "a").mode()).isEqualTo(Mode.PRODUCER_CONSUMER));
    }

    @ParameterizedTest
    @ValueSource(strings = {"typed.properties", "typed.yml"})
    void readsFilesAsPeopleTypeThem(String file) {
        try (var context = application().run("--spring.config.location=classpath:" + file)) {
            ManagedRing ring = context.getBean(RingRegistry.class).get("order-events");
            assertThat(context.getBean(Rings.class).names()).containsExactly("orderEvents");
            assertThat(context.getBean("orderEventsRing"))
                    .isSameAs(ring.ring())
                    .extracting("mode", "capacity")
                    .containsExactly(Mode.MPMC, 12);
            assertThat(ring.type()).isEqualTo(String.class);
            assertThat(ring.settings().exposeEvents()).isTrue();
            assertThat(ring.settings().drain())
                    .extracting("batchSize", "maxDelay")
                    .containsExactly(7, Duration.ofMillis(50));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ORDEREVENTS", "ORDER_EVENTS"})
    void aVariableOverridesARingWithoutMakingASecond(String name) {
        Map<String, Object> variables = Map.of(
                "RINGBUFFER_RINGS_" + name + "_CAPACITY",
                "7",
                "RINGBUFFER_RINGS_" + name + "_CONSUMER_BATCH_SIZE",
                "3",
                "RINGBUFFER_PORT",
                "tcp");
        rings("order-events.capacity=100")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
                .run(context -> {
                    assertThat(context.getBean(Rings.class).names()).containsExactly("order-events");
                    assertThat(ring(context, "order-events").capacity()).isEqualTo(7);
                    assertThat(context.getBean(RingRegistry.class)
                                    .get("OrderEvents")
                                    .settings()
                                    .drain()
                                    .batchSize())
                            .isEqualTo(3);
                });
    }

    @Test
    void aPropertySourceThatComesAfterTheBeanDefinitionsStillCounts() {
        rings("a.capacity=1")
                .withInitializer(context -> context.getBeanFactory()
                        .registerSingleton("late", (BeanFactoryPostProcessor)
                                beans -> TestPropertyValues.of("ringbuffer.rings.a.capacity=5")
                                        .applyTo(context)))
                .run(context -> assertThat(ring(context, "a").capacity()).isEqualTo(5));
    }

    @Test
    void defaultsAreSkippedWhereTheyDoNotApply() {
        rings("plain.mode=producer-consumer", "many.mode=mpmc", "failed.capacity=5")
                .withPropertyValues(
                        "ringbuffer.defaults.capacity=1",
                        "ringbuffer.defaults.when-full=overwrite",
                        "ringbuffer.defaults.consumer.dead-letter=failed",
                        "ringbuffer.defaults.type=java.lang.String")
                .run(context -> {
                    offer(context, "many", "a", "b");
                    offer(context, "plain", "a");
                    assertThat(ring(context, "plain").offer("b")).isFalse();
                    assertThat(ring(context, "failed").capacity()).isEqualTo(5);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            capasity=5                     | Did you mean capacity?
            batch-size=5                   | Did you mean consumer.batch-size?
            capacity10000=                 | a colon needs a space
            mode=circular                  | overwrite, producer-consumer, mpmc
            capacity=0                     | from 1 to 67108864
            capacity=-1                    | from 1 to 67108864
            capacity=2147483647            | from 1 to 67108864
            capacity=1,000                 | whole number
            when-full=overwrite            | contradicts mode producer-consumer
            type=com.acme.Missing          | class path
            consumer.concurrency=0         | from 1 to
            consumer.batch-size=0          | from 1 to
            consumer.max-attempts=0        | -1
            consumer.max-delay=soon        | 50ms
            consumer.max-delay="5ms"       | Leave out the quotes
            consumer.shutdown-timeout=-1s  | 0 or more
            consumer.auto-start=maybe      | true or false
            """)
    void refusesABadKeyOrValue(String property, String advice) {
        assertRefused(rings("orders." + property), "'orders'", "ringbuffer.rings.orders." + property, advice);
    }

    @Test
    void refusesMistakesAroundTheRings() {
        assertRefused(rings("orders="), "'orders'", "at least one");
        assertRefused(
                rings().withPropertyValues("ringbuffer.ring.orders.capacity=1"),
                "ringbuffer.ring.orders.capacity",
                "unknown key");
        assertRefused(
                rings().withPropertyValues("ringbuffer.defaults.mode=circular"), "ringbuffer.defaults.mode=circular");
        assertRefused(rings().withPropertyValues("ringbuffer.enabled=ture"), "ringbuffer.enabled", "ture");
        assertRefused(rings("a.consumer.executor=pool"), "'a'", "'pool'");
    }

    @Test
    void refusesADeadLetterRingThatCannotWork() {
        assertRefused(
                rings("a.consumer.dead-letter=gone", "b.capacity=1"), "a.consumer.dead-letter", "'gone'", "[a, b]");
        assertRefused(rings("a.consumer.dead-letter=b", "b.consumer.dead-letter=a"), "a -> b -> a");
        assertRefused(rings("a.consumer.dead-letter=a"), "a -> a");
        assertRefused(rings("a.consumer.dead-letter=b", "b.type=java.lang.String"), "'b'", "String", "FailedEvent");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void bootReportsAMistakeWithoutAStackTrace(CapturedOutput output) {
        assertThatThrownBy(() -> application().run("--ringbuffer.rings.orders.capasity=1"))
                .isInstanceOf(RingConfigurationException.class);
        assertThat(output)
                .contains("APPLICATION FAILED TO START", "Did you mean capacity?")
                .doesNotContain("\tat ");
    }

    @Test
    void disablingRemovesEveryBean() {
        rings("a.capacity=1")
                .withPropertyValues("ringbuffer.enabled=false")
                .run(context -> assertThat(context.getBeanDefinitionNames())
                        .noneMatch(name -> name.startsWith("ringBuffer") || name.endsWith("Ring")));
    }

    @Test
    void eachFeatureWaitsForItsLibrary() {
        rings("a.capacity=1")
                .withClassLoader(new FilteredClassLoader(
                        "org.springframework.boot.actuate", "org.springframework.boot.health", "io.micrometer"))
                .run(context -> assertThat(context)
                        .hasBean("aRing")
                        .doesNotHaveBean("ringBufferMetrics")
                        .doesNotHaveBean("ringBuffersHealthIndicator"));
    }
}
