/** Rings that keep their events after they are handled. Start at {@link dev.ringbuffer.journal.Journal#builder}. */
@NullMarked
package dev.ringbuffer.journal;

import org.jspecify.annotations.NullMarked;
