/** The application's rings, with their kinds, their groups and what features attach to them. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.registry;

import org.jspecify.annotations.NullMarked;
