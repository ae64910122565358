package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Gives the context a {@link RingEventForwarder} before any bean can publish. That must not be a bean itself: it would
 * stop listening when it is destroyed, while other beans still publish from {@code @PreDestroy}.
 */
public final class RingEventForwarding
        implements ApplicationContextAware, BeanFactoryPostProcessor, SmartInitializingSingleton {

    private @Nullable ApplicationContext context;
    private final SingletonSupplier<RingRegistry> registry =
            SingletonSupplier.of(() -> Objects.requireNonNull(context).getBean(RingRegistry.class));

    @Override
    public void setApplicationContext(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beanFactory) {
        if (context instanceof ConfigurableApplicationContext own) {
            own.addApplicationListener(new RingEventForwarder(registry::obtain, own));
        }
    }

    /** No bean can be fetched during shutdown. */
    @Override
    public void afterSingletonsInstantiated() {
        registry.obtain();
    }
}
