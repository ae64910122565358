/** Padded positions, waiting and time. It knows nothing of rings. Not for applications. */
@NullMarked
package dev.ringbuffer.internal.sync;

import org.jspecify.annotations.NullMarked;
