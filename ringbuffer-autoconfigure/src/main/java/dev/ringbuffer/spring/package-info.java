/** What an application uses: the annotations, {@link dev.ringbuffer.spring.Rings} and the events that they make. */
@NullMarked
package dev.ringbuffer.spring;

import org.jspecify.annotations.NullMarked;
