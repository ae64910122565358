package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.journal.Codec;
import org.jspecify.annotations.Nullable;

/** Finds the codec of a ring in a file. */
@FunctionalInterface
public interface CodecSource {

    /**
     * Throws a {@code RingConfigurationException} if there is none.
     *
     * @param type the class of its events; {@code Object} if it has none
     * @param bean what {@code journal.codec} says
     */
    Codec<Object> codecOf(String ring, Class<?> type, @Nullable String bean);
}
