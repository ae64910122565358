package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.internal.aot.ApplicationHints;
import dev.ringbuffer.spring.internal.aot.StarterHints;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.config.RingCatalog;
import dev.ringbuffer.spring.internal.config.RingFactory;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.kafka.KafkaKeys;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;

/** Adds the hints for a native image. It is in {@code aot.factories} and no bean, so only a build loads it. */
final class RingAotProcessor implements BeanFactoryInitializationAotProcessor {

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (!beans.containsBeanDefinition(RingFactory.BEAN_NAME)) {
            return null;
        }
        ConfigurableEnvironment environment =
                beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, ConfigurableEnvironment.class);
        ApplicationHints.Named named = namedIn(RingBeanRegistrar.catalogOf(beans, environment));
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            ClassLoader loader = beans.getBeanClassLoader();
            BindableRuntimeHintsRegistrar.forTypes(RingProperties.class).registerHints(hints, loader);
            new StarterHints(environment).registerHints(hints, loader);
            new ApplicationHints(beans, environment, named).registerHints(hints, loader);
        };
    }

    private static ApplicationHints.Named namedIn(RingCatalog catalog) {
        Stream<Class<?>> events = catalog.written(TopKeys.class).map(TopKeys::getType);
        Stream<Class<?>> errors = catalog.written(ConsumerKeys.class).flatMap(keys -> keys.getGiveUpOn().stream());
        Stream<String> keys = Stream.of(
                        catalog.written(TopKeys.class).map(TopKeys::getConflateBy),
                        catalog.written(ConsumerKeys.class).map(ConsumerKeys::getOrderBy),
                        catalog.written(KafkaKeys.class).map(KafkaKeys::getKey))
                .flatMap(sources -> sources);
        return new ApplicationHints.Named(
                events.filter(Objects::nonNull).toList(),
                errors.filter(Objects::nonNull).toList(),
                keys.filter(Objects::nonNull).toList());
    }
}
