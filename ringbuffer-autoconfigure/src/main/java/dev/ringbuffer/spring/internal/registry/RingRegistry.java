package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.RingConfigurationException;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Every ring of the context, by name, and the features to attach to each. Beans are fetched on demand while the context
 * starts, so that a ring declared as a {@code @Bean} may depend on beans that use other rings.
 */
public final class RingRegistry implements SmartInitializingSingleton {

    private static final int MAX_DRAINS = 4;

    private final ConfigurableListableBeanFactory beanFactory;
    private final RingDeclarations declarations;
    private final RingCloser closer;
    private final Map<String, ManagedRing> rings = new ConcurrentSkipListMap<>();
    private final List<Feature> features = new CopyOnWriteArrayList<>();
    private final AtomicLong additions = new AtomicLong();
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
    }

    /** Sorted by name, and without mocks. */
    public List<ManagedRing> all() {
        discover();
        return rings.values().stream().filter(ring -> !ring.isMock()).toList();
    }

    public List<Drainer> drainers() {
        return all().stream().flatMap(ring -> ring.drainers().stream()).toList();
    }

    public Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        all().forEach(ring -> names.add(ring.name()));
        return Collections.unmodifiableSet(names);
    }

    public @Nullable ManagedRing find(String name) {
        ManagedRing ring = comparingEqualTo(name);
        return ring == null || RingNames.clash(ring.name(), name) ? null : ring;
    }

    @Nullable
    ManagedRing comparingEqualTo(String name) {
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

    /** Attaches a feature to every ring that is known, and to each that is found or added later. Creates no bean. */
    public void attach(Feature feature) {
        features.add(feature); // first, so that a ring which is added meanwhile gets it from one side or the other
        rings.values().forEach(ring -> ring.attachOnce(feature));
    }

    /** Manages a ring from now on, unless its name is taken. Returns the ring that has the name. */
    ManagedRing add(ManagedRing ring) {
        ManagedRing known = rings.putIfAbsent(RingNames.uniform(ring.name()), ring);
        if (known == null) {
            features.forEach(ring::attachOnce);
        }
        return known != null ? known : ring;
    }

    /**
     * Adds a ring whose name is free. Nobody finds it, and no loop starts, before it is attached and {@code prepared}.
     */
    void add(ManagedRing ring, Consumer<ManagedRing> prepared) {
        ring.groups().setHeld(true);
        features.forEach(ring::attachOnce);
        prepared.accept(ring);
        if (!add(ring).equals(ring)) {
            throw new IllegalArgumentException("Ring '%s' exists".formatted(ring.name()));
        }
        additions.incrementAndGet();
        ring.groups().setHeld(false);
        ring.groups().all().forEach(Group::startIfDue);
    }

    /** Whether any ring has been added at run time. */
    public boolean hasAdded() {
        return additions.get() > 0;
    }

    /**
     * Runs a drain of all rings again while rings were added during it, since a listener may pass events on to one that
     * it makes. Others who keep making rings cannot keep it going. Returns false as soon as {@code drain} does.
     */
    public boolean untilNoneIsAdded(BooleanSupplier drain) {
        for (int pass = 1; ; pass++) {
            long before = additions.get();
            boolean finished = drain.getAsBoolean();
            if (!finished || additions.get() == before || pass == MAX_DRAINS) {
                return finished;
            }
        }
    }

    /**
     * Drains and closes a ring as a shutdown would, and takes its attachments off. It waits for no other ring. What was
     * written during the drain is delivered too, by a second one after closing.
     */
    void remove(ManagedRing ring) {
        ring.groups().setHeld(true);
        try {
            long start = System.nanoTime();
            Drainer.stop(List.of(), ring.drainers(), Duration.ZERO);
            ring.kind().closeKeepingContents(ring.ring());
            Drainer.stop(ring.drainers(), ring.drainers(), Duration.ofNanos(System.nanoTime() - start));
            ring.close();
            ring.contextEnded();
        } finally {
            rings.remove(RingNames.uniform(ring.name()), ring);
            ring.detachAll();
        }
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
        ManagedRing known = rings.get(RingNames.uniform(name));
        if (known == null) {
            known = add(manage(name, beanName, ring));
        }
        if (known.ring() != ring) {
            throw new RingConfigurationException(
                    "Two rings are named '%s'; one of them is the bean '%s'.".formatted(name, beanName),
                    "Rename one. Under the name of a @Bean ring, leave out the keys that define a ring, such as mode and capacity.");
        }
        if (!known.isMock() && !declarations.isAlias(beanName)) {
            closer.closeWith(beanName, known);
        }
    }

    private ManagedRing manage(String name, String beanName, NamedRing ring) {
        RingSettings settings = declarations.settings(name, ring);
        Class<?> type = settings.type() != Object.class ? settings.type() : declaredType(ring, beanName);
        return new ManagedRing(name, ring, settings, type);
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
}
