/** {@code @RingCapture} and {@code @RingEvent}: the way into a ring. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.capture;

import org.jspecify.annotations.NullMarked;
