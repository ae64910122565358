/**
 * The loop that carries events from a ring of any kind to its listeners. Applications meet {@link
 * dev.ringbuffer.drain.Batch} and {@link dev.ringbuffer.drain.WaitStrategy}; the other public types serve the Spring
 * layer.
 *
 * <p>A {@code Drainer} owns the loops of one ring. A {@code DrainLoop} gathers a batch, a {@code Delivery} calls the
 * listeners, and the loop's {@code Ledger} gives each event exactly one fate. {@code Flush} waits across rings.
 */
@NullMarked
package dev.ringbuffer.drain;

import org.jspecify.annotations.NullMarked;
