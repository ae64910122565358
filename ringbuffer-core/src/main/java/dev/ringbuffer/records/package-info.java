/** Rings of variable-length byte records in a fixed amount of memory. Start at {@link dev.ringbuffer.records.RecordRing#builder}. */
@NullMarked
package dev.ringbuffer.records;

import org.jspecify.annotations.NullMarked;
