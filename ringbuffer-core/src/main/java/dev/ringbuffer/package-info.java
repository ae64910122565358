/**
 * Bounded, named rings of events that count everything they lose. Start at {@link dev.ringbuffer.Ring#builder}.
 *
 * <h2>Vocabulary of the implementations</h2>
 *
 * <p>Writers add at the <em>tail</em> and readers take at the <em>head</em>. Both are free-running 64-bit positions
 * that never wrap in practice; a mask turns one into an index. Each sits in a padded {@code Cursor}, beside its
 * <em>limit</em>, which is what its side last saw of the other. The two sides share a cache line only at a limit. What a
 * slot holds is an <em>item</em>: the event or, on a ring that carries context, an envelope around it.
 *
 * <p>Data is published by a release store or a CAS and read by an acquire load. Volatile (sequentially consistent)
 * access is used where a store must be ordered before a later load: to prove a ring full or empty, and in the
 * handshake with a thread that is about to park.
 */
@NullMarked
package dev.ringbuffer;

import org.jspecify.annotations.NullMarked;
