/** The {@code Rings} bean, which leads to the registry and the features. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.facade;

import org.jspecify.annotations.NullMarked;
