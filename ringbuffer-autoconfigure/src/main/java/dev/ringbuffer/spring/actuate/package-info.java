/** The Actuator endpoint and the health check. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.actuate;

import org.jspecify.annotations.NullMarked;
