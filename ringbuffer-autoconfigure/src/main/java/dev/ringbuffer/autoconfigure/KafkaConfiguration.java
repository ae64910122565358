package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.kafka.KafkaForwarding;
import dev.ringbuffer.spring.support.RingRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Forwarding to Kafka, when spring-kafka is there. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = KafkaConfiguration.TEMPLATE)
class KafkaConfiguration {

    static final String TEMPLATE = "org.springframework.kafka.core.KafkaTemplate";

    @Bean
    KafkaForwarding ringBufferKafkaForwarding(RingRegistry registry, BeanFactory beanFactory) {
        return new KafkaForwarding(registry, beanFactory);
    }
}
