package dev.ringbuffer.journal;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.file.JournalFile;
import dev.ringbuffer.internal.file.StoredGroup;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Brings the groups of a journal and those of its file together. Until all have joined, a stand-in keeps the events that
 * any group of the latest life has yet to finish.
 */
final class StoredGroups {

    /** No group has an empty name. */
    private static final String STAND_IN = "";

    private final JournalFile file;
    private final Readers readers;
    private final AtomicLong recovered = new AtomicLong();
    private final AtomicBoolean settled = new AtomicBoolean();

    StoredGroups(JournalFile file, Readers readers) {
        this.file = file;
        this.readers = readers;
        recovered.set(readers.counts().size());
        if (file.bookmarks.awaitsOthersThan(Groups.DEFAULT)) {
            Reader unused = readers.join(STAND_IN, List.of());
        }
        if (readers.damaged() > 0) {
            file.log(
                    System.Logger.Level.WARNING,
                    "%s unfinished events were damaged, and count as discarded".formatted(readers.damaged()));
        }
        file.log(System.Logger.Level.INFO, "%s unfinished events were recovered".formatted(recovered()));
    }

    long recovered() {
        return recovered.get();
    }

    /** Puts a group where the file has it, once, and has the file follow it from then on. */
    Reader resume(Reader reader) {
        return reader.resumed ? reader : readers.locked(() -> resumeUnderTheLocks(reader));
    }

    private Reader resumeUnderTheLocks(Reader reader) {
        if (reader.resumed) {
            return reader;
        }
        StoredGroup stored = file.bookmarks.find(reader.group);
        if (stored != null) {
            file.records.betweenWrites(
                    () -> recovered.addAndGet(readers.resume(reader, stored.position(), stored.absent())));
        }
        reader.progress.saveWith(file.bookmarks.open(reader.group, reader.position()));
        reader.resumed = true;
        return reader;
    }

    /** Counts what the groups have missed while the file still follows them, or the next start would count it again. */
    void saveGaps() {
        Reader polled = readers.find(Groups.DEFAULT);
        StoredGroup stored = file.bookmarks.find(Groups.DEFAULT);
        if (polled != null && stored != null && !stored.absent()) {
            Reader unused = resume(polled);
        }
        readers.countMissed();
    }

    void settle() {
        if (settled.getAndSet(true)) {
            return;
        }
        for (StoredGroup absent : file.bookmarks.noteAbsent()) {
            file.log(
                    System.Logger.Level.WARNING,
                    ("no listener is in its group '%s', which is %s events behind. That group holds nothing back, and"
                                    + " goes on if it returns. To forget it, clear the ring while no other group has events waiting")
                            .formatted(absent.name(), file.records.end() - absent.position()));
        }
        Reader standIn = readers.find(STAND_IN);
        if (standIn != null) {
            readers.drop(standIn);
        }
    }
}
