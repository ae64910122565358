/** SpEL that runs for every event. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.expression;

import org.jspecify.annotations.NullMarked;
