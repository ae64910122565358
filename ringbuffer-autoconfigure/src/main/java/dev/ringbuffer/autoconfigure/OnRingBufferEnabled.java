package dev.ringbuffer.autoconfigure;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** {@code @ConditionalOnProperty} would take {@code "true "} or a typo for false, and silently remove every ring. */
final class OnRingBufferEnabled extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return Switches.firstThatIsSet(context.getEnvironment(), "ringbuffer.enabled");
    }
}
