package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;

class InjectionTest {

    record ByQualifier(@Qualifier("http-trace") Ring<Long> any) {}

    record ByBeanName(Ring<Long> httpTraceRing) {}

    record ByType(Ring<String> any) {}

    record NamedAfterAnUntypedRing(Ring<String> httpTraceRing, Optional<Ring<String>> httpTrace, List<Ring<?>> audit) {}

    record WrongTypeByName(Ring<Integer> auditRing) {}

    record WrongTypeByQualifier(@Qualifier("audit") Ring<Integer> any) {}

    private final ApplicationContextRunner runner = rings("audit.type=java.lang.String", "http-trace.mode=overwrite");

    @Test
    void injectsByQualifierBeanNameOrType() {
        runner.withBean(ByQualifier.class)
                .withBean(ByBeanName.class)
                .withBean(ByType.class)
                .run(context -> {
                    assertThat(context.getBean(ByQualifier.class).any().name()).isEqualTo("http-trace");
                    assertThat(context.getBean(ByBeanName.class).httpTraceRing().name())
                            .isEqualTo("http-trace");
                    assertThat(context.getBean(ByType.class).any().name()).isEqualTo("audit");
                });
    }

    @Test
    void aNameBeatsAMatchOfGenerics() {
        runner.withBean(NamedAfterAnUntypedRing.class).run(context -> {
            NamedAfterAnUntypedRing bean = context.getBean(NamedAfterAnUntypedRing.class);
            assertThat(bean.httpTraceRing().name()).isEqualTo("http-trace");
            assertThat(bean.httpTrace()).containsSame(bean.httpTraceRing());
            assertThat(bean.audit()).hasSize(2);
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {WrongTypeByName.class, WrongTypeByQualifier.class})
    void refusesAnInjectionPointOfAnotherType(Class<?> bean) {
        assertRefused(runner.withBean(bean), "'audit'", "java.lang.String", "java.lang.Integer", bean.getSimpleName());
    }

    @Test
    void ringsListsTheKnownNames() {
        runner.run(context -> {
            Rings rings = context.getBean(Rings.class);
            assertThat(rings.get("HttpTrace", Long.class)).isSameAs(context.getBean("httpTraceRing"));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rings.stats("x"))
                    .withMessageContaining("[audit, http-trace]");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rings.get("audit", Long.class))
                    .withMessageContainingAll("String", "Long");
        });
    }

    static class OwnRing {
        final List<List<Integer>> batches = new CopyOnWriteArrayList<>();

        @Bean
        Ring<Integer> anyBeanName() {
            return Ring.<Integer>builder("own").singleProducer(true).capacity(9).build();
        }

        @RingListener("own")
        void on(List<Integer> batch) {
            batches.add(batch);
        }
    }

    record WantsOwnRing(Ring<Integer> any, @Qualifier("own") Ring<Integer> named) {}

    @Test
    void aBeanRingIsKnownByItsNameAndTakesConsumerKeys() {
        rings("own.consumer.batch-size=2", "own.consumer.auto-start=false")
                .withUserConfiguration(OwnRing.class)
                .withBean(WantsOwnRing.class)
                .run(context -> {
                    WantsOwnRing bean = context.getBean(WantsOwnRing.class);
                    assertThat(ring(context, "own"))
                            .isSameAs(bean.any())
                            .isSameAs(bean.named())
                            .extracting(Ring::capacity)
                            .isEqualTo(9);
                    assertThat(context.getBean(RingRegistry.class).get("own").type())
                            .isEqualTo(Integer.class);
                    offer(context, "own", 1, 2, 3);
                    context.getBean(Rings.class).resume("own");
                    flush(context);
                    assertThat(context.getBean(OwnRing.class).batches).containsExactly(List.of(1, 2), List.of(3));
                });
    }

    @Test
    void refusesTwoRingsOfOneName() {
        assertRefused(rings("own.capacity=5").withUserConfiguration(OwnRing.class), "Two rings", "'own'");
    }
}
