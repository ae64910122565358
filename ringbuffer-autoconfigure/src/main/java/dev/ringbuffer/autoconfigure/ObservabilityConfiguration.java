package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import dev.ringbuffer.spring.internal.endpoint.OwnAction;
import dev.ringbuffer.spring.internal.endpoint.RingBuffersJmxExtension;
import dev.ringbuffer.spring.internal.health.RingHealth;
import dev.ringbuffer.spring.internal.metrics.RingMetrics;
import dev.ringbuffer.spring.internal.observation.RingSpans;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.endpoint.jmx.JmxOperation;
import org.springframework.boot.actuate.endpoint.web.WebOperation;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/**
 * The endpoint, health, meters and spans, each when its library is there. Boot 4 moved the health types, hence two of
 * those.
 */
@Configuration(proxyBeanMethods = false)
class ObservabilityConfiguration {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
    static class EndpointConfiguration {
        @Bean
        @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
        @ConditionalOnAvailableEndpoint
        RingBuffersEndpoint ringBuffersEndpoint(BeanFactory beanFactory) {
            return new RingBuffersEndpoint(beanFactory);
        }

        @Bean
        @ConditionalOnBean(value = RingBuffersEndpoint.class, search = SearchStrategy.CURRENT)
        @ConditionalOnAvailableEndpoint(endpoint = RingBuffersEndpoint.class, exposure = EndpointExposure.JMX)
        RingBuffersJmxExtension ringBuffersJmxExtension(RingBuffersEndpoint endpoint) {
            return new RingBuffersJmxExtension(endpoint);
        }

        @Bean
        @ConditionalOnBean(value = RingBuffersEndpoint.class, search = SearchStrategy.CURRENT)
        OwnAction<WebOperation> ringBuffersOwnWebAction(BeanFactory beanFactory) {
            return new OwnAction<>(beanFactory.getBeanProvider(RingBuffersEndpoint.class));
        }

        @Bean
        @ConditionalOnBean(value = RingBuffersEndpoint.class, search = SearchStrategy.CURRENT)
        OwnAction<JmxOperation> ringBuffersOwnJmxAction(BeanFactory beanFactory) {
            return new OwnAction<>(beanFactory.getBeanProvider(RingBuffersEndpoint.class));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.tracing.Tracer")
    static class TracingConfiguration {

        @Bean
        RingSpans ringBufferSpans(BeanFactory beanFactory) {
            return new RingSpans(beanFactory);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
    static class MetricsConfiguration {
        @Bean
        RingMetrics ringBufferMetrics(RingRegistry registry) {
            return new RingMetrics(registry);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.actuate.health.HealthIndicator")
    @Conditional(OnHealthEnabled.class)
    static class Boot3HealthConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "ringBuffersHealthIndicator", search = SearchStrategy.CURRENT)
        org.springframework.boot.actuate.health.HealthIndicator ringBuffersHealthIndicator(RingRegistry registry) {
            return () -> {
                Map<String, String> problems = RingHealth.problems(registry);
                return org.springframework.boot.actuate.health.Health.status(problems.isEmpty() ? "UP" : "DOWN")
                        .withDetails(problems)
                        .build();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
    @Conditional(OnHealthEnabled.class)
    static class Boot4HealthConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "ringBuffersHealthIndicator", search = SearchStrategy.CURRENT)
        org.springframework.boot.health.contributor.HealthIndicator ringBuffersHealthIndicator(RingRegistry registry) {
            return () -> {
                Map<String, String> problems = RingHealth.problems(registry);
                return org.springframework.boot.health.contributor.Health.status(problems.isEmpty() ? "UP" : "DOWN")
                        .withDetails(problems)
                        .build();
            };
        }
    }
}
