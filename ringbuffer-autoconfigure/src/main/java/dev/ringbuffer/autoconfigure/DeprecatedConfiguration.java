package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.support.Dumps;
import dev.ringbuffer.spring.support.EventJson;
import dev.ringbuffer.spring.support.RingRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The bean that an application injects three times if it replaces the endpoint through the deprecated constructor. */
@Configuration(proxyBeanMethods = false)
@SuppressWarnings("deprecation")
class DeprecatedConfiguration {

    record EndpointArguments(BeanFactory beans) implements RingRegistry, EventJson, Dumps {}

    @Bean
    EndpointArguments ringBufferEndpointArguments(BeanFactory beanFactory) {
        return new EndpointArguments(beanFactory);
    }
}
