package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.RingConfigurationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Shows a mistake in a ring's configuration as Boot's description and action, in place of a stack trace. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class RingConfigurationFailureAnalyzer extends AbstractFailureAnalyzer<RingConfigurationException> {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, RingConfigurationException cause) {
        return new FailureAnalysis(cause.problem(), cause.fix(), cause);
    }
}
