package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Searches the ring beans while the context is starting. A {@code @Bean} ring has no name until it exists. */
public final class RingBeans {

    private RingBeans() {}

    /** The ring beans, with those that exist or are named like {@code ring} first, so that a search creates few. */
    public static List<String> likeliestFirst(ConfigurableListableBeanFactory beanFactory, String ring) {
        return Stream.of(beanFactory.getBeanNamesForType(NamedRing.class, false, false))
                .sorted(Comparator.comparingInt(bean -> beanFactory.containsSingleton(bean)
                        ? 0
                        : RingNames.uniform(bean).contains(RingNames.uniform(ring)) ? 1 : 2))
                .toList();
    }

    /** Null if the bean needs one that is being created: that cycle would be the search's, not the application's. */
    public static @Nullable NamedRing fetch(ConfigurableListableBeanFactory beanFactory, String bean) {
        try {
            return !beanFactory.isCurrentlyInCreation(bean) && beanFactory.getBean(bean) instanceof NamedRing ring
                    ? ring
                    : null;
        } catch (BeanCreationException e) {
            if (e.contains(BeanCurrentlyInCreationException.class)) {
                return null;
            }
            throw e;
        }
    }
}
