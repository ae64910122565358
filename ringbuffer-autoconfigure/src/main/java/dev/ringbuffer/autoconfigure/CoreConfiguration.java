package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.capture.RingCaptureProcessor;
import dev.ringbuffer.spring.capture.RingEventForwarder;
import dev.ringbuffer.spring.dump.FlightRecorder;
import dev.ringbuffer.spring.listener.DefaultRings;
import dev.ringbuffer.spring.listener.PoolLifecycle;
import dev.ringbuffer.spring.listener.RingLifecycle;
import dev.ringbuffer.spring.listener.RingListenerProcessor;
import dev.ringbuffer.spring.support.Dumps;
import dev.ringbuffer.spring.support.EventJson;
import dev.ringbuffer.spring.support.RingCloser;
import dev.ringbuffer.spring.support.RingRegistry;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** The registry, listeners and capture. The post-processors are static, and fetch other beans only when they need them. */
@Configuration(proxyBeanMethods = false)
class CoreConfiguration {

    @Bean(RingFactory.BEAN_NAME)
    RingFactory ringBufferFactory(ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return new RingFactory(beanFactory, RingCatalog.read(environment));
    }

    @Bean
    RingRegistry ringBufferRegistry(
            ConfigurableListableBeanFactory beanFactory, RingFactory factory, RingCloser closer) {
        return new RingRegistry(beanFactory, factory, closer);
    }

    @Bean
    RingLifecycle ringBufferLifecycle(
            RingRegistry registry, ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return new RingLifecycle(registry, beanFactory, environment);
    }

    @Bean
    PoolLifecycle ringBufferPoolLifecycle(
            RingRegistry registry, ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return new PoolLifecycle(registry, beanFactory, environment);
    }

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Rings ringBufferRings(RingRegistry registry, RingLifecycle lifecycle, Dumps dumps) {
        return new DefaultRings(registry, lifecycle, dumps);
    }

    @Bean
    EventJson ringBufferEventJson(ConfigurableListableBeanFactory beanFactory) {
        return new EventJson(beanFactory);
    }

    @Bean
    FlightRecorder ringBufferFlightRecorder(RingRegistry registry, EventJson json) {
        return new FlightRecorder(registry, json);
    }

    @Bean
    RingEventForwarder ringBufferEventForwarder(RingRegistry registry, ApplicationContext context) {
        return new RingEventForwarder(registry, context);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static RingCloser ringBufferCloser() {
        return new RingCloser();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static RingCaptureProcessor ringBufferCaptureProcessor(
            ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return new RingCaptureProcessor(beanFactory, environment);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static RingListenerProcessor ringBufferListenerProcessor(
            ConfigurableListableBeanFactory beanFactory, Environment environment) {
        return new RingListenerProcessor(beanFactory, environment);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static org.springframework.beans.factory.config.BeanFactoryPostProcessor ringBufferInjection() {
        return RingCandidateResolver::install;
    }
}
