/** The Actuator endpoint, which an application may replace with a subclass. */
@NullMarked
package dev.ringbuffer.spring.actuate;

import org.jspecify.annotations.NullMarked;
