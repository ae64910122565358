package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.capture.InnermostCapture;
import dev.ringbuffer.spring.internal.capture.RingCaptureProcessor;
import dev.ringbuffer.spring.internal.capture.RingEventForwarding;
import dev.ringbuffer.spring.internal.codec.Codecs;
import dev.ringbuffer.spring.internal.config.RingFactory;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.context.ThreadContext;
import dev.ringbuffer.spring.internal.deadletter.DeadLetters;
import dev.ringbuffer.spring.internal.dump.FlightRecorder;
import dev.ringbuffer.spring.internal.facade.DefaultRings;
import dev.ringbuffer.spring.internal.injection.RingCandidateResolver;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.listener.PoolLifecycle;
import dev.ringbuffer.spring.internal.listener.RingLifecycle;
import dev.ringbuffer.spring.internal.listener.RingListenerProcessor;
import dev.ringbuffer.spring.internal.listener.RingShutdown;
import dev.ringbuffer.spring.internal.listener.TaskLifecycle;
import dev.ringbuffer.spring.internal.logging.LossMonitor;
import dev.ringbuffer.spring.internal.observation.RingObservations;
import dev.ringbuffer.spring.internal.registry.CreatedRings;
import dev.ringbuffer.spring.internal.registry.RingCloser;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** The registry, listeners and capture. The post-processors are static, and fetch other beans only when they need them. */
@Configuration(proxyBeanMethods = false)
class CoreConfiguration {

    @Bean(RingFactory.BEAN_NAME)
    RingFactory ringBufferFactory(
            ConfigurableListableBeanFactory beanFactory,
            Environment environment,
            RingObservations observations,
            Codecs codecs) {
        return new RingFactory(
                beanFactory,
                RingBeanRegistrar.catalogOf(beanFactory, environment),
                keys -> contextsOf(keys, observations),
                codecs);
    }

    private static @Nullable Supplier<Context> contextsOf(TopKeys keys, RingObservations observations) {
        if (keys.isObservationEnabled()) {
            return observations.withTrace(keys.isPropagateContext() ? ThreadContext::capture : () -> Context.NONE);
        }
        return keys.isPropagateContext() ? ThreadContext::capture : null;
    }

    @Bean
    RingObservations ringBufferObservations(ConfigurableListableBeanFactory beanFactory) {
        return new RingObservations(beanFactory);
    }

    @Bean
    RingRegistry ringBufferRegistry(
            ConfigurableListableBeanFactory beanFactory, RingFactory factory, RingCloser closer, LossMonitor monitor) {
        RingRegistry registry = new RingRegistry(beanFactory, factory, closer);
        registry.attach(monitor); // from the first ring on, so that a start-up that fails still logs its losses

        return registry;
    }

    @Bean
    Codecs ringBufferCodecs(ConfigurableListableBeanFactory beanFactory, EventJson json) {
        return new Codecs(beanFactory, json);
    }

    @Bean
    LossMonitor ringBufferLossMonitor() {
        return new LossMonitor(RingLifecycle.PHASE + 1);
    }

    @Bean
    DeadLetters ringBufferDeadLetters(RingRegistry registry) {
        return new DeadLetters(registry);
    }

    @Bean
    RingShutdown ringBufferShutdown(RingRegistry registry) {
        return new RingShutdown(registry);
    }

    @Bean
    TaskLifecycle ringBufferTaskLifecycle(RingShutdown shutdown) {
        return new TaskLifecycle(shutdown);
    }

    @Bean
    RingLifecycle ringBufferLifecycle(
            RingRegistry registry,
            RingShutdown shutdown,
            ConfigurableListableBeanFactory beanFactory,
            Environment environment) {
        return new RingLifecycle(registry, shutdown, beanFactory, environment);
    }

    @Bean
    PoolLifecycle ringBufferPoolLifecycle(
            RingRegistry registry,
            RingShutdown shutdown,
            ConfigurableListableBeanFactory beanFactory,
            Environment environment) {
        return new PoolLifecycle(registry, shutdown, beanFactory, environment);
    }

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Rings ringBufferRings(RingRegistry registry, FlightRecorder recorder, CreatedRings created) {
        return new DefaultRings(registry, recorder, created);
    }

    @Bean
    CreatedRings ringBufferCreatedRings(RingRegistry registry, RingCloser closer, Environment environment) {
        return new CreatedRings(registry, closer, MaxRings.of(environment));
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
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static RingEventForwarding ringBufferEventForwarding() {
        return new RingEventForwarding();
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
    static InnermostCapture ringBufferInnermostCapture(RingCaptureProcessor captures) {
        return new InnermostCapture(captures);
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
