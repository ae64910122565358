/** What the rings of every kind share. Not for applications: it may change in any release. */
@NullMarked
package dev.ringbuffer.internal;

import org.jspecify.annotations.NullMarked;
