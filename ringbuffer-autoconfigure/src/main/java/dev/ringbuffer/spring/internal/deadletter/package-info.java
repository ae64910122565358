/**
 * {@code consumer.dead-letter}: passes on the events that listeners gave up on; replay and skip. Not for applications.
 */
@NullMarked
package dev.ringbuffer.spring.internal.deadletter;

import org.jspecify.annotations.NullMarked;
