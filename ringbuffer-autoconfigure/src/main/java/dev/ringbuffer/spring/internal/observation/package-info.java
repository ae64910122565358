/** {@code observation-enabled}: an observation, and so a span, for each listener call. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.observation;

import org.jspecify.annotations.NullMarked;
