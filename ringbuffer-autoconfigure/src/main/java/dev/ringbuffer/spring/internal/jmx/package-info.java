/** The endpoint as JMX needs it. */
@NullMarked
package dev.ringbuffer.spring.internal.jmx;

import org.jspecify.annotations.NullMarked;
