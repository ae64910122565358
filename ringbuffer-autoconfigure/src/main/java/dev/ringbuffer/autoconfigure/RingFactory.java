package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.context.ContextRequestRing;
import dev.ringbuffer.spring.context.ContextRing;
import dev.ringbuffer.spring.support.RingDeclarations;
import dev.ringbuffer.spring.support.RingNames;
import dev.ringbuffer.spring.support.RingSettings;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Builds the rings that the properties define, and answers the registry's questions about them. */
final class RingFactory implements RingDeclarations {

    static final String BEAN_NAME = "ringBufferFactory";

    private final ConfigurableListableBeanFactory beanFactory;
    private final RingCatalog catalog;
    private final Set<NamedRing> built = ConcurrentHashMap.newKeySet();

    RingFactory(ConfigurableListableBeanFactory beanFactory, RingCatalog catalog) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
    }

    static String methodFor(RingDefinition ring) {
        return switch (ring.kind()) {
            case OBJECTS -> "objectRing";
            case RECORDS -> "recordRing";
            case REQUESTS -> "requestRing";
        };
    }

    public <E> Ring<E> objectRing(String name) {
        RingDefinition definition = catalog.get(name);
        RingProperties values = definition.values();
        Ring.Builder<E> builder = Ring.<E>builder(name).mode(values.getMode()).capacity(values.getCapacity());
        definition.whenFull().ifPresent(builder::whenFull);
        return this.<Ring<E>>ownRing(definition)
                .orElseGet(() ->
                        built(values.isPropagateContext() ? new ContextRing<>(builder.build()) : builder.build()));
    }

    public RecordRing recordRing(String name) {
        RingDefinition definition = catalog.get(name);
        return this.<RecordRing>ownRing(definition)
                .orElseGet(() -> built(definition.records().build()));
    }

    public <Q, R> RequestRing<Q, R> requestRing(String name) {
        RingDefinition definition = catalog.get(name);
        RequestRing.Builder<Q, R> builder =
                RequestRing.<Q, R>builder(name).capacity(definition.values().getCapacity());
        return this.<RequestRing<Q, R>>ownRing(definition)
                .orElseGet(() -> built(
                        definition.values().isPropagateContext()
                                ? new ContextRequestRing<>(builder.build())
                                : builder.build()));
    }

    private <R extends NamedRing> R built(R ring) {
        built.add(ring);
        return ring;
    }

    /** The application's {@code @Bean} ring that these keys are for, if they define no ring themselves. */
    @SuppressWarnings("unchecked")
    private <R extends NamedRing> Optional<R> ownRing(RingDefinition definition) {
        if (definition.definesRing()) {
            return Optional.empty();
        }
        return Stream.of(beanFactory.getBeanNamesForType(NamedRing.class, false, false))
                .filter(bean -> !isFromProperties(bean) && !beanFactory.isCurrentlyInCreation(bean))
                .map(bean -> (R) beanFactory.getBean(bean))
                .filter(ring -> ring.name() != null
                        && RingNames.uniform(ring.name()).equals(RingNames.uniform(definition.name())))
                .findFirst();
    }

    private boolean isFromProperties(String bean) {
        return beanFactory.containsBeanDefinition(bean)
                && ((org.springframework.beans.factory.support.AbstractBeanDefinition)
                                beanFactory.getMergedBeanDefinition(bean))
                        .hasQualifier(Qualifier.class.getName())
                && catalog.all().stream()
                        .anyMatch(ring -> RingNames.beanName(ring.name()).equals(bean));
    }

    @Override
    public RingSettings settings(NamedRing ring) {
        RingSettings settings = catalog.get(ring.name()).settings(built.contains(ring));
        if (settings.kafka() != null
                && !ClassUtils.isPresent(KafkaConfiguration.TEMPLATE, beanFactory.getBeanClassLoader())) {
            throw new RingConfigurationException(
                    "Ring '%s' has %s, but spring-kafka is not on the class path."
                            .formatted(ring.name(), RingNames.property(ring.name(), "kafka.topic")),
                    "Add the dependency org.springframework.kafka:spring-kafka or, on Boot 4, org.springframework.boot:spring-boot-starter-kafka.");
        }
        return settings;
    }

    @Override
    public @Nullable String beanName(String ring) {
        String beanName = RingNames.beanName(catalog.get(ring).name());
        return isFromProperties(beanName) ? beanName : null;
    }

    @Override
    public Collection<String> names() {
        return catalog.all().stream().map(RingDefinition::name).toList();
    }
}
