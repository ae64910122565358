/** Gives an injection point the ring that it names. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.injection;

import org.jspecify.annotations.NullMarked;
