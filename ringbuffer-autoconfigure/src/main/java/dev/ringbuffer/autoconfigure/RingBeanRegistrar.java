package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.internal.config.RingBeanDefinitions;
import dev.ringbuffer.spring.internal.config.RingCatalog;
import dev.ringbuffer.spring.internal.config.RingKeys;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Defines the beans of the rings in the properties. With AOT it runs at build time only. */
final class RingBeanRegistrar implements ImportBeanDefinitionRegistrar {

    private static final String CATALOG = "ringBufferCatalog";

    private final Environment environment;
    private final ConfigurableListableBeanFactory beanFactory;

    RingBeanRegistrar(Environment environment, BeanFactory beanFactory) {
        this.environment = environment;
        this.beanFactory = (ConfigurableListableBeanFactory) beanFactory;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        RingCatalog catalog = catalogOf(beanFactory, environment);
        RingBeanDefinitions.register(catalog, beanFactory, registry);
        if (!beanFactory.containsSingleton(CATALOG)) {
            beanFactory.registerSingleton(CATALOG, catalog);
        }
    }

    /** Binds and checks the properties, unless this registrar has done so already. */
    static RingCatalog catalogOf(ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return beanFactory.getSingleton(CATALOG) instanceof RingCatalog known
                ? known.current(environment)
                : RingCatalog.read(environment, new RingKeys(RingProperties::new));
    }
}
