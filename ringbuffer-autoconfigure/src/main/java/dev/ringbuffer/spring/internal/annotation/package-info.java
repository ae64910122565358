/** Finds annotated methods and reads their attributes, for capture and for listeners. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.annotation;

import org.jspecify.annotations.NullMarked;
