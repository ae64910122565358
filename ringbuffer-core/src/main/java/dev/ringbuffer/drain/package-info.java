/**
 * The loop that carries events from a ring of any kind to its listeners. Applications meet {@link
 * dev.ringbuffer.drain.Batch} and {@link dev.ringbuffer.drain.WaitStrategy}. A {@link dev.ringbuffer.drain.Drainer} runs
 * the loops of one ring, for the Spring layer or for plain Java.
 */
@NullMarked
package dev.ringbuffer.drain;

import org.jspecify.annotations.NullMarked;
