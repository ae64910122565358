/** The Micrometer meters. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.metrics;

import org.jspecify.annotations.NullMarked;
