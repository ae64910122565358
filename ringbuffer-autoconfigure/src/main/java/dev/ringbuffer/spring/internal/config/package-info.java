/** Reads and checks the properties, and builds the rings that they define. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.config;

import org.jspecify.annotations.NullMarked;
