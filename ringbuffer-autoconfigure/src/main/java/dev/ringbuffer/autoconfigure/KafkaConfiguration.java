package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.internal.kafka.KafkaAbsent;
import dev.ringbuffer.spring.internal.kafka.KafkaForwarding;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Forwarding to Kafka when spring-kafka is there, and otherwise a refusal of it. */
@Configuration(proxyBeanMethods = false)
class KafkaConfiguration {

    private static final String TEMPLATE = "org.springframework.kafka.core.KafkaTemplate";

    @Bean
    @ConditionalOnClass(name = TEMPLATE)
    KafkaForwarding ringBufferKafkaForwarding(RingRegistry registry, BeanFactory beanFactory) {
        return new KafkaForwarding(registry, beanFactory);
    }

    @Bean
    @ConditionalOnMissingClass(TEMPLATE)
    KafkaAbsent ringBufferKafkaAbsent(RingRegistry registry) {
        return new KafkaAbsent(registry);
    }
}
