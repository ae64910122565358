package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.context.ContextRequestRing;
import dev.ringbuffer.spring.context.ContextRing;
import dev.ringbuffer.spring.support.RingBeans;
import dev.ringbuffer.spring.support.RingDeclarations;
import dev.ringbuffer.spring.support.RingNames;
import dev.ringbuffer.spring.support.RingSettings;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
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

    public <E> @Nullable Ring<E> objectRing(String name) {
        RingDefinition definition = catalog.get(name);
        RingProperties values = definition.values();
        Ring.Builder<E> builder = Ring.<E>builder(name).mode(values.getMode()).capacity(values.getCapacity());
        definition.whenFull().ifPresent(builder::whenFull);
        return ownOrBuilt(
                definition,
                Ring.class,
                () -> values.isPropagateContext() ? new ContextRing<>(builder.build()) : builder.build());
    }

    public @Nullable RecordRing recordRing(String name) {
        RingDefinition definition = catalog.get(name);
        return ownOrBuilt(definition, RecordRing.class, definition.records()::build);
    }

    public <Q, R> @Nullable RequestRing<Q, R> requestRing(String name) {
        RingDefinition definition = catalog.get(name);
        RequestRing.Builder<Q, R> builder =
                RequestRing.<Q, R>builder(name).capacity(definition.values().getCapacity());
        return ownOrBuilt(
                definition,
                RequestRing.class,
                () -> definition.values().isPropagateContext()
                        ? new ContextRequestRing<>(builder.build())
                        : builder.build());
    }

    /** A new ring, unless the keys are for a {@code @Bean} ring: then that ring or, if it is of another kind, nothing. */
    @SuppressWarnings("unchecked")
    private <R extends NamedRing> @Nullable R ownOrBuilt(
            RingDefinition definition, Class<?> kind, Supplier<R> builder) {
        List<String> beans =
                definition.definesRing() ? List.of() : RingBeans.likeliestFirst(beanFactory, definition.name());
        for (String bean : beans) {
            NamedRing own = isFromProperties(bean) ? null : RingBeans.fetch(beanFactory, bean);
            if (own != null
                    && own.name() != null
                    && RingNames.uniform(own.name()).equals(RingNames.uniform(definition.name()))) {
                beanFactory.registerDependentBean(bean, RingNames.beanName(definition.name()));
                return kind.isInstance(own) ? (R) own : null;
            }
        }
        R ring = builder.get();
        built.add(ring);
        return ring;
    }

    @Override
    public boolean isAlias(String beanName, NamedRing ring) {
        return isFromProperties(beanName)
                && beanFactory.getMergedBeanDefinition(beanName).isFallback()
                && !built.contains(ring);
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
    public RingSettings settings(String name, NamedRing ring) {
        RingSettings settings = catalog.get(name).settings(built.contains(ring));
        if (settings.kafka() != null
                && !ClassUtils.isPresent(KafkaConfiguration.TEMPLATE, beanFactory.getBeanClassLoader())) {
            throw new RingConfigurationException(
                    "Ring '%s' has %s, but spring-kafka is not on the class path."
                            .formatted(name, RingNames.property(name, "kafka.topic")),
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
