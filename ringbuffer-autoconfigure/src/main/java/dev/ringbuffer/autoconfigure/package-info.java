/** The properties, and the auto-configuration that wires the features. Nothing else imports this package. */
@NullMarked
package dev.ringbuffer.autoconfigure;

import org.jspecify.annotations.NullMarked;
