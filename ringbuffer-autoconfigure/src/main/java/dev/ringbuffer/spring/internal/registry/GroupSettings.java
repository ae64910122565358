package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.spring.RingConfigurationException;
import java.util.List;
import java.util.function.BiFunction;

/**
 * What the properties say under {@code groups.<name>}.
 *
 * @param name as it was written there
 * @param after the groups that must finish an event before this one gets it; there is no cycle
 * @param settings the ring's, with this group's keys in place of the {@code consumer} keys
 * @param refusal makes the error for one of its keys, {@code after} if it has that, from a problem and a fix
 */
public record GroupSettings(
        String name,
        List<String> after,
        RingSettings settings,
        BiFunction<String, String, RingConfigurationException> refusal) {}
