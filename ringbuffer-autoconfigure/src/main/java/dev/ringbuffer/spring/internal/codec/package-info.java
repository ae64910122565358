/** The forms in which events are stored in a file. They are part of its format. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.codec;

import org.jspecify.annotations.NullMarked;
