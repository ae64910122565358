/**
 * Journals as server-sent events. Not for applications.
 *
 * <p>A request becomes a {@code Client}, which has a position in the journal and an {@code Outlet} that never blocks.
 * One {@code Broadcast} thread serves all clients of a journal in turn. Nothing is queued for a client: one that is not
 * ready stays where it is, and the journal is its buffer.
 */
@NullMarked
package dev.ringbuffer.spring.internal.stream;

import org.jspecify.annotations.NullMarked;
