/** {@code @RingListener}: finds the methods, and starts and stops the loops that call them. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.listener;

import org.jspecify.annotations.NullMarked;
