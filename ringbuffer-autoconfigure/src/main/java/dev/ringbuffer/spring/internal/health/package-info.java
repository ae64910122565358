/** What the health check reports. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.health;

import org.jspecify.annotations.NullMarked;
