/** The flight recorder: a ring's contents as a JSON Lines file. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.dump;

import org.jspecify.annotations.NullMarked;
