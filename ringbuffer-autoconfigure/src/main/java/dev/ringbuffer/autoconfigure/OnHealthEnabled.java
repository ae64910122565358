package dev.ringbuffer.autoconfigure;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Boot's own condition for a health contributor is in a package that moved in Boot 4. */
final class OnHealthEnabled extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return Switches.firstThatIsSet(
                context.getEnvironment(),
                "management.health.ringbuffers.enabled",
                "management.health.defaults.enabled");
    }
}
