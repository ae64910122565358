/** Fits the endpoint to JMX, and to an application's subclass. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.endpoint;

import org.jspecify.annotations.NullMarked;
