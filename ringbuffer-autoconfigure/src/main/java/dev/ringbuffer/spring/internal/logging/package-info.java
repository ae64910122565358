/** Logs losses and failures, seldom and without payloads. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.logging;

import org.jspecify.annotations.NullMarked;
