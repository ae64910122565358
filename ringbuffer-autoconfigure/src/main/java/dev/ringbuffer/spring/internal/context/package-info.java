/** {@code propagate-context}: events that carry their writer's MDC and trace. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.context;

import org.jspecify.annotations.NullMarked;
