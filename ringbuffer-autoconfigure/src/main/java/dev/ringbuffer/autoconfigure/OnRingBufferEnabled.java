package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.RingConfigurationException;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** {@code @ConditionalOnProperty} would take {@code "true "} or a typo for false, and silently remove every ring. */
final class OnRingBufferEnabled extends SpringBootCondition {

    private static final String KEY = "ringbuffer.enabled";

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        Environment environment = context.getEnvironment();
        try {
            boolean enabled = !Boolean.FALSE.equals(environment.getProperty(KEY, Boolean.class));
            return new ConditionOutcome(enabled, KEY + " is " + enabled);
        } catch (ConversionException e) {
            throw new RingConfigurationException(
                    "%s is '%s'.".formatted(KEY, environment.getProperty(KEY)), "Use true or false.");
        }
    }
}
