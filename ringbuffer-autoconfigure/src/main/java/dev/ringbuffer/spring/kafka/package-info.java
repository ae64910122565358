/** {@code kafka.topic}: forwards rings to Kafka. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.kafka;

import org.jspecify.annotations.NullMarked;
