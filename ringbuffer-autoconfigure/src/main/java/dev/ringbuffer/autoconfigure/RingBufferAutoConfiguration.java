package dev.ringbuffer.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/**
 * Named rings from the {@code ringbuffer} properties, with listeners, capture, Actuator and Micrometer. A slice test gets
 * all of it with {@code @ImportAutoConfiguration(RingBufferAutoConfiguration.class)}.
 */
@AutoConfiguration
@Conditional(OnRingBufferEnabled.class)
@Import({
    RingBeanRegistrar.class,
    CoreConfiguration.class,
    ObservabilityConfiguration.class,
    KafkaConfiguration.class,
    StreamConfiguration.class,
    DeprecatedConfiguration.class
})
public final class RingBufferAutoConfiguration {}
