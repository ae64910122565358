/** {@code kafka.topic}: forwards rings to Kafka. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.kafka;

import org.jspecify.annotations.NullMarked;
