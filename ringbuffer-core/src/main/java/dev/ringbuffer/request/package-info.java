/** Rings that carry requests to a server and replies back. Start at {@link dev.ringbuffer.request.RequestRing#builder}. */
@NullMarked
package dev.ringbuffer.request;

import org.jspecify.annotations.NullMarked;
