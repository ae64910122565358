/** Where rings and drain loops meet: rings give a {@code Feed}, and loops read one. Not for applications. */
@NullMarked
package dev.ringbuffer.internal.feed;

import org.jspecify.annotations.NullMarked;
