/** The hints that a native image needs. It runs only when an application is built. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.aot;

import org.jspecify.annotations.NullMarked;
