package dev.ringbuffer.spring.internal.annotation;

import dev.ringbuffer.spring.RingConfigurationException;
import org.springframework.core.env.Environment;

/** Resolves the text of an annotation's attribute. */
public final class Placeholders {

    private Placeholders() {}

    /** Replaces {@code ${...}} and trims. {@code user} describes the annotation, for the error. */
    public static String resolve(Environment environment, String text, String user) {
        try {
            return environment.resolveRequiredPlaceholders(text).strip();
        } catch (IllegalArgumentException e) {
            throw new RingConfigurationException(
                    "%s: %s.".formatted(user, e.getMessage()),
                    "Define the property, or give a default, as in ${key:default}.");
        }
    }
}
