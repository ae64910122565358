/** Events and counts as JSON, for the endpoint and for dumps. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.internal.json;

import org.jspecify.annotations.NullMarked;
