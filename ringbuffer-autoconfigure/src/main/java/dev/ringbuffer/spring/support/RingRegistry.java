package dev.ringbuffer.spring.support;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingConfigurationException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Every ring bean of the context, by ring name. Beans are fetched on demand while the context starts, so that a ring
 * declared as a {@code @Bean} may depend on beans that use other rings.
 */
public final class RingRegistry implements SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beanFactory;
    private final RingDeclarations declarations;
    private final RingCloser closer;
    private final Map<String, ManagedRing> rings = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final List<Runnable> giveUpObservers = new CopyOnWriteArrayList<>();
    private volatile boolean complete;

    public RingRegistry(ConfigurableListableBeanFactory beanFactory, RingDeclarations declarations, RingCloser closer) {
        this.beanFactory = beanFactory;
        this.declarations = declarations;
        this.closer = closer;
    }

    @Override
    public void afterSingletonsInstantiated() {
        discover();
        complete = true;
        declarations.names().forEach(name -> require(name, RingNames.property(name, "*")));
        all().forEach(this::checkDeadLetters);
    }

    /** Sorted by name, and without mocks. */
    public List<ManagedRing> all() {
        discover();
        return rings.values().stream().filter(ring -> !ring.isMock()).toList();
    }

    public List<Drainer> drainers() {
        return all().stream()
                .filter(ManagedRing::isDrainable)
                .map(ManagedRing::drainer)
                .toList();
    }

    public Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        all().forEach(ring -> names.add(ring.name()));
        return Collections.unmodifiableSet(names);
    }

    public @Nullable ManagedRing find(String name) {
        String key = RingNames.uniform(name);
        if (!complete && !rings.containsKey(key)) {
            String beanName = declarations.beanName(name);
            if (beanName != null) {
                register(beanName);
            }
            for (Iterator<String> beans =
                            RingBeans.likeliestFirst(beanFactory, name).iterator();
                    beans.hasNext() && !rings.containsKey(key); ) {
                register(beans.next());
            }
        }
        return rings.get(key);
    }

    /** For a name that a caller passed. */
    public ManagedRing get(String name) {
        ManagedRing ring = find(name);
        if (ring == null) {
            throw new IllegalArgumentException("There is no ring '" + name + "'. The rings are " + names());
        }
        return ring;
    }

    /** For a name in the annotation or property that {@code user} describes. */
    public ManagedRing require(String name, String user) {
        ManagedRing ring = find(name);
        if (ring == null) {
            throw new RingConfigurationException(
                    "%s names the ring '%s', which does not exist. The rings are %s.".formatted(user, name, names()),
                    "Use one of them, or declare it, for example with %s=producer-consumer."
                            .formatted(RingNames.property(name, "mode")));
        }
        return ring;
    }

    /** Runs {@code observer}, on the loop's thread, whenever a listener of any ring has given up on an event. */
    public void onGiveUp(Runnable observer) {
        giveUpObservers.add(observer);
    }

    void gaveUp() {
        giveUpObservers.forEach(Runnable::run);
    }

    private void discover() {
        if (!complete) {
            for (String beanName : beanFactory.getBeanNamesForType(NamedRing.class, false, false)) {
                register(beanName);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void register(String beanName) {
        NamedRing ring = RingBeans.fetch(beanFactory, beanName);
        if (ring == null) {
            return;
        }
        String name = Objects.requireNonNullElse(ring.name(), beanName.replaceFirst("Ring$", "")); // a mock has none
        ManagedRing known = rings.computeIfAbsent(RingNames.uniform(name), key -> manage(name, beanName, ring));
        if (known.ring() != ring) {
            throw new RingConfigurationException(
                    "Two rings are named '%s'; one of them is the bean '%s'.".formatted(name, beanName),
                    "Rename one. Under the name of a @Bean ring, leave out the keys that define a ring, such as mode and capacity.");
        }
        if (!known.isMock() && !declarations.isAlias(beanName, ring)) {
            closer.closeWith(beanName, known);
        }
    }

    private ManagedRing manage(String name, String beanName, NamedRing ring) {
        RingSettings settings = declarations.settings(name, ring);
        Class<?> type = ring instanceof RecordRing ? byte[].class : settings.type();
        return new ManagedRing(name, ring, settings, type != Object.class ? type : declaredType(ring, beanName), this);
    }

    /** The {@code E} of the {@code Ring<E>} that a {@code @Bean} method returns. */
    private Class<?> declaredType(NamedRing ring, String beanName) {
        for (String name : beanFactory.getBeanNamesForType(NamedRing.class, false, false)) {
            boolean same = name.equals(beanName) || ring.equals(beanFactory.getSingleton(name));
            if (same && beanFactory.containsBeanDefinition(name)) {
                Class<?> type = beanFactory
                        .getMergedBeanDefinition(name)
                        .getResolvableType()
                        .getGeneric(0)
                        .toClass();
                if (type != Object.class) {
                    return type;
                }
            }
        }
        return Object.class;
    }

    private void checkDeadLetters(ManagedRing first) {
        List<String> path = new ArrayList<>(List.of(first.name()));
        ManagedRing ring = first;
        for (String name = ring.settings().deadLetter();
                name != null;
                name = ring.settings().deadLetter()) {
            String key = RingNames.property(ring.name(), "consumer.dead-letter");
            ring = require(name, key);
            boolean cycle = path.contains(ring.name());
            path.add(ring.name());
            if (cycle) {
                throw new RingConfigurationException(
                        "The dead letters of ring '%s' go round in a cycle: %s."
                                .formatted(first.name(), String.join(" -> ", path)),
                        "Remove " + key + ", or name a ring outside the cycle.");
            }
            if (!(ring.ring() instanceof Ring)) {
                throw new RingConfigurationException(
                        "%s names '%s', which is not an object ring.".formatted(key, name),
                        "Name a ring that can hold a FailedEvent.");
            }
            if (!ring.type().isAssignableFrom(FailedEvent.class)) {
                throw ring.mismatch(key, FailedEvent.class);
            }
        }
    }
}
