/** jcstress tests of the shipped classes. jcstress finds only declared actors, so each variant repeats its parent's. */
@NullMarked
package dev.ringbuffer.stress;

import org.jspecify.annotations.NullMarked;
