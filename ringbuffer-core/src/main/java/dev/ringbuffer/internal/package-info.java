/** What the rings, the drain loop and the Spring layer share. Not for applications: it may change in any release. */
@NullMarked
package dev.ringbuffer.internal;

import org.jspecify.annotations.NullMarked;
