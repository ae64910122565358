/**
 * The file of a journal, in bytes. Not for applications.
 *
 * <p>{@code Format} is the layout. {@code Opening} takes the {@code Lease}, has {@code Recovery} find the
 * {@code Contents}, and may {@code Rewrite} them at another size. The result is a {@code JournalFile}, whose
 * {@code RecordLog} has the events, whose {@code Bookmarks} have the groups, and whose {@code Syncer} forces both.
 */
@NullMarked
package dev.ringbuffer.internal.file;

import org.jspecify.annotations.NullMarked;
