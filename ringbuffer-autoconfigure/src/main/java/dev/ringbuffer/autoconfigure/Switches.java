package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.RingConfigurationException;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;

/** Reads properties that switch something on or off, in any of the ways that people write those. */
final class Switches {

    private Switches() {}

    /** On if none of the keys is set. */
    static ConditionOutcome firstThatIsSet(Environment environment, String... keys) {
        for (String key : keys) {
            try {
                Boolean enabled = environment.getProperty(key, Boolean.class);
                if (enabled != null) {
                    return new ConditionOutcome(enabled, key + " is " + enabled);
                }
            } catch (ConversionException e) {
                throw new RingConfigurationException(
                        "%s is '%s'.".formatted(key, environment.getProperty(key)), "Use true or false.");
            }
        }
        return ConditionOutcome.match(keys[0] + " is not set");
    }
}
