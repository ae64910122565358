package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.internal.file.FileRefusal;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingBeans;
import dev.ringbuffer.spring.internal.registry.RingDeclarations;
import dev.ringbuffer.spring.internal.registry.RingKind;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingSettings;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.StringUtils;

/** Builds the rings that the properties define, and answers the registry's questions about them. */
public final class RingFactory implements RingDeclarations, DisposableBean {

    public static final String BEAN_NAME = "ringBufferFactory";

    private static final Log log = LogFactory.getLog(RingFactory.class);

    private final ConfigurableListableBeanFactory beanFactory;
    private final RingCatalog catalog;
    private final Function<TopKeys, @Nullable Supplier<Context>> contexts;
    private final CodecSource codecs;
    private final Set<NamedRing> built = ConcurrentHashMap.newKeySet();
    private final Set<String> aliases = ConcurrentHashMap.newKeySet();

    /** {@code contexts} gives what the events of a ring with those keys carry, or null for nothing. */
    public RingFactory(
            ConfigurableListableBeanFactory beanFactory,
            RingCatalog catalog,
            Function<TopKeys, @Nullable Supplier<Context>> contexts,
            CodecSource codecs) {
        this.codecs = codecs;
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.contexts = contexts;
        catalog.doubts().forEach(log::warn);
    }

    /** Each kind has a method below that is named after its interface, so that AOT's generated code has its type. */
    static String methodFor(RingKind kind) {
        return StringUtils.uncapitalize(kind.api().getSimpleName());
    }

    public <E> @Nullable Ring<E> ring(String name) {
        return ownOrBuilt(name, Ring.class, definition -> {
            TopKeys top = definition.top();
            Ring.Builder<E> builder = Ring.<E>builder(name).mode(top.getMode()).capacity(top.getCapacity());
            top.choiceWhenFull().ifPresent(builder::whenFull);
            if (top.getConflateBy() != null) {
                builder.conflateBy(Objects.requireNonNull(definition.key(beanFactory.getBeanClassLoader())));
            }
            return builder.build();
        });
    }

    public <E> @Nullable Journal<E> journal(String name) {
        return ownOrBuilt(name, Journal.class, definition -> {
            TopKeys top = definition.top();
            Journal.Builder<E> builder =
                    Journal.<E>builder(name).mode(top.getMode()).capacity(top.getCapacity());
            top.choiceWhenFull().ifPresent(builder::whenFull);
            definition.keys(JournalKeys.class).addFileTo(builder, () -> codecOf(definition));
            try {
                return builder.build();
            } catch (FileRefusal e) {
                throw new RingConfigurationException(e.problem(), e.fix());
            }
        });
    }

    @SuppressWarnings("unchecked")
    private <E> Codec<E> codecOf(RingDefinition ring) {
        Class<?> declared = ring.top().eventType();
        Class<?> type =
                declared == Object.class && catalog.holdsDeadLetters(ring.name()) ? FailedEvent.class : declared;
        return (Codec<E>)
                codecs.codecOf(ring.name(), type, ring.keys(JournalKeys.class).getCodec());
    }

    /** A start-up that fails may leave a file open that the registry never heard of. */
    @Override
    public void destroy() {
        built.stream().filter(Stored.class::isInstance).map(Stored.class::cast).forEach(Stored::release);
    }

    public @Nullable RecordRing recordRing(String name) {
        return ownOrBuilt(
                name,
                RecordRing.class,
                definition ->
                        definition.keys(RecordKeys.class).builder(definition).build());
    }

    public <Q, R> @Nullable RequestRing<Q, R> requestRing(String name) {
        return ownOrBuilt(
                name,
                RequestRing.class,
                definition -> RequestRing.<Q, R>builder(name)
                        .capacity(definition.top().getCapacity())
                        .build());
    }

    /** A new ring, unless the keys are for a {@code @Bean} ring: then that ring or, if it is of another kind, nothing. */
    @SuppressWarnings("unchecked")
    private <R extends NamedRing> @Nullable R ownOrBuilt(
            String name, Class<?> api, Function<RingDefinition, R> builder) {
        RingDefinition definition = catalog.get(name);
        NamedRing own = definition.definesRing() ? null : ownRing(definition.name());
        if (own != null) {
            return api.isInstance(own) ? (R) own : null;
        }
        HeapUse heap = HeapUse.of(definition);
        R ring;
        try {
            ring = builder.apply(definition);
        } catch (OutOfMemoryError e) {
            throw heap.didNotFit();
        }
        heap.doubt().ifPresent(log::warn);
        Supplier<Context> carried = contexts.apply(definition.top());
        if (carried != null) {
            ((AbstractRing) ring).carry(carried);
        }
        built.add(ring);
        return ring;
    }

    /** Finds the {@code @Bean} ring of this name, if there is one, and makes the bean from the properties its alias. */
    private @Nullable NamedRing ownRing(String name) {
        for (String bean : RingBeans.likeliestFirst(beanFactory, name)) {
            NamedRing own =
                    RingBeanDefinitions.isFromProperties(beanFactory, bean) ? null : RingBeans.fetch(beanFactory, bean);
            if (own != null
                    && own.name() != null
                    && RingNames.uniform(own.name()).equals(RingNames.uniform(name))) {
                String alias = RingNames.beanName(name);
                beanFactory.registerDependentBean(bean, alias);
                aliases.add(alias);
                return own;
            }
        }
        return null;
    }

    @Override
    public boolean isAlias(String beanName) {
        return aliases.contains(beanName);
    }

    @Override
    public RingSettings settings(String name, NamedRing ring) {
        return catalog.get(name)
                .settings(
                        built.contains(ring),
                        ManagedRing.targetOf(ring) instanceof Stored,
                        beanFactory.getBeanClassLoader());
    }

    @Override
    public @Nullable String beanName(String ring) {
        String beanName = RingNames.beanName(catalog.get(ring).name());
        return RingBeanDefinitions.isFromProperties(beanFactory, beanName) ? beanName : null;
    }

    @Override
    public Collection<String> names() {
        return catalog.all().stream().map(RingDefinition::name).toList();
    }
}
