package dev.ringbuffer.internal.file;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The positions of a file's groups. They are written as groups move, and forced with the records. */
public final class Bookmarks {

    /** One group's cell, for one thread at a time. */
    public final class Bookmark implements LongConsumer {

        private final int cell;
        private final long key;

        private Bookmark(int slot, long key) {
            this.cell = StoredGroup.cellOf(slot);
            this.key = key;
        }

        /** Allocates nothing. */
        @Override
        public void accept(long position) {
            if (!closed) {
                format.putCell(header, cell, position, key, 0);
            }
        }
    }

    private final FileSpec spec;
    private final Format format;
    private final ByteBuffer header;

    // By slot, and guarded by this. The position of a group that has been opened is only in the file.
    private final List<StoredGroup> groups;
    private final BitSet opened = new BitSet();

    private volatile boolean closed;

    Bookmarks(FileSpec spec, ByteBuffer header, Contents contents) {
        this.spec = spec;
        this.format = contents.format();
        this.header = header;
        this.groups = new ArrayList<>(contents.groups());
    }

    /** Null for a group that the file does not know. */
    public synchronized @Nullable StoredGroup find(String name) {
        int slot = slotOf(Keys.of(name));
        return slot < 0 ? null : groups.get(slot);
    }

    /** Whether any group but this one holds events back. */
    public synchronized boolean awaitsOthersThan(String name) {
        long key = Keys.of(name);
        return groups.stream().anyMatch(group -> group.holdsBack() && group.key() != key);
    }

    /**
     * Has the group hold events back from this position on.
     *
     * @throws FileRefusal if every slot has a group that holds events back */
    public synchronized Bookmark open(String name, long position) {
        long key = Keys.of(name);
        int slot = slotOf(key) >= 0 ? slotOf(key) : freeSlot();
        put(slot, new StoredGroup(key, name, position, false));
        opened.set(slot);
        return new Bookmark(slot, key);
    }

    private int freeSlot() {
        StoredGroup least = groups.stream()
                .filter(group -> !group.holdsBack())
                .min(Comparator.comparing((StoredGroup group) -> group.key() != 0)
                        .thenComparingLong(StoredGroup::position))
                .orElseThrow(() -> new FileRefusal(
                        spec,
                        "it has %s groups, which is the most".formatted(Format.MAX_GROUPS),
                        "Use fewer groups.",
                        null));
        return groups.indexOf(least);
    }

    /** From now on, the groups that have not been opened hold nothing back. Returns them. */
    public synchronized List<StoredGroup> noteAbsent() {
        List<StoredGroup> absent = new ArrayList<>();
        for (int slot = 0; slot < groups.size(); slot++) {
            StoredGroup group = groups.get(slot);
            if (group.key() == StoredGroup.UNKNOWN) {
                put(slot, StoredGroup.NONE);
            } else if (group.key() != 0 && !opened.get(slot)) {
                put(slot, new StoredGroup(group.key(), group.name(), group.position(), true));
                absent.add(group);
            }
        }
        return absent;
    }

    /** Forgets a group that was opened, and that reads no more. */
    public synchronized void remove(String name) {
        int slot = slotOf(Keys.of(name));
        if (slot >= 0 && opened.get(slot)) {
            opened.clear(slot);
            put(slot, StoredGroup.NONE);
        }
    }

    public synchronized void forgetAbsent() {
        for (int slot = 0; slot < groups.size(); slot++) {
            if (groups.get(slot).absent()) {
                put(slot, StoredGroup.NONE);
            }
        }
    }

    private void put(int slot, StoredGroup group) {
        groups.set(slot, group);
        if (!closed) {
            group.writeTo(format, header, slot);
        }
    }

    private int slotOf(long key) {
        return groups.stream().map(StoredGroup::key).toList().indexOf(key);
    }

    /** The file is gone, or is about to be somebody else's. */
    void close() {
        closed = true;
    }
}
