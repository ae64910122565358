package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.Set;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Defines a bean for each ring in the properties: by a factory method, since AOT cannot generate code for a lambda. */
public final class RingBeanDefinitions {

    /** Marks the definitions made here. It is a qualifier, since AOT keeps those and drops attributes. */
    private static final String MARKER = RingBeanDefinitions.class.getName();

    private RingBeanDefinitions() {}

    public static void register(RingCatalog catalog, ListableBeanFactory beanFactory, BeanDefinitionRegistry registry) {
        Set<String> ownRings = Set.of(beanFactory.getBeanNamesForType(NamedRing.class, false, false));
        for (RingDefinition ring : catalog.all()) {
            String beanName = RingNames.beanName(ring.name());
            if (!registry.isBeanNameInUse(beanName)) {
                registry.registerBeanDefinition(beanName, define(ring, !ownRings.isEmpty()));
            } else if (ring.definesRing() || !ownRings.contains(beanName)) {
                throw new RingConfigurationException(
                        "Ring '%s' from the properties would be the bean '%s', but the application has a bean of that name."
                                .formatted(ring.name(), beanName),
                        "Rename one. Under the name of a @Bean ring, leave out the keys that define a ring, such as mode and capacity.");
            }
        }
    }

    private static RootBeanDefinition define(RingDefinition ring, boolean hasOwnRings) {
        // The name of a @Bean ring is unknown until it exists. If these keys are for one, this bean becomes its alias.
        boolean mayBeAlias = hasOwnRings && !ring.definesRing();
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(ring.beanType());
        definition.setFactoryBeanName(RingFactory.BEAN_NAME);
        definition.setFactoryMethodName(RingFactory.methodFor(ring.kind()));
        definition.getConstructorArgumentValues().addIndexedArgumentValue(0, ring.name());
        definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, ring.name()));
        definition.addQualifier(new AutowireCandidateQualifier(MARKER));
        definition.setDestroyMethodName(""); // RingCloser closes it, and knows not to do that for an alias
        definition.setFallback(mayBeAlias);
        return definition;
    }

    static boolean isFromProperties(ConfigurableListableBeanFactory beanFactory, String bean) {
        return beanFactory.containsBeanDefinition(bean)
                && beanFactory.getMergedBeanDefinition(bean) instanceof AbstractBeanDefinition definition
                && definition.hasQualifier(MARKER);
    }
}
