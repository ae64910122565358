/** The Micrometer meters. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.metrics;

import org.jspecify.annotations.NullMarked;
