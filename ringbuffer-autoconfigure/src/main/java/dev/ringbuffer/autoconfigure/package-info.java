/** The auto-configuration that wires the features, and the shape of the properties. Nothing imports this package. */
@NullMarked
package dev.ringbuffer.autoconfigure;

import org.jspecify.annotations.NullMarked;
