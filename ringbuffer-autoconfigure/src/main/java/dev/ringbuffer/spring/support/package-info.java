/** What the features share: the registry of rings, their settings and their log. Not for applications. */
@NullMarked
package dev.ringbuffer.spring.support;

import org.jspecify.annotations.NullMarked;
