package dev.ringbuffer.internal.file;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A group as the file has it.
 *
 * @param key stands for its name
 * @param name for people, cut to the room that it has
 * @param position that of its oldest unfinished event
 * @param absent whether no listener named it in the latest life, so that it held nothing back
 */
public record StoredGroup(long key, String name, long position, boolean absent) {

    static final StoredGroup NONE = new StoredGroup(0, "", 0, false);

    /** The key of a group whose cell was damaged. It keeps every event until the groups are known. */
    static final long UNKNOWN = -1;

    static int cellOf(int slot) {
        return Format.GROUPS + slot * (Format.CELL + Format.NAME);
    }

    /** One for each slot. */
    static List<StoredGroup> allIn(Format format, ByteBuffer header) {
        List<StoredGroup> groups = new ArrayList<>();
        StoredGroup unknown = new StoredGroup(UNKNOWN, "", 0, false);
        for (int slot = 0; slot < Format.MAX_GROUPS; slot++) {
            long[] cell = format.cell(header, cellOf(slot));
            if (cell == null) {
                groups.add(groups.contains(unknown) ? NONE : unknown);
            } else if (cell[1] == 0) {
                groups.add(NONE);
            } else {
                groups.add(new StoredGroup(cell[1], nameIn(header, slot), Math.max(0, cell[0]), cell[2] != 0));
            }
        }
        return groups;
    }

    private static String nameIn(ByteBuffer header, int slot) {
        byte[] name = new byte[Format.NAME];
        header.get(cellOf(slot) + Format.CELL, name);
        return new String(name, StandardCharsets.UTF_8).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}\\uFFFD]", "");
    }

    boolean holdsBack() {
        return key != 0 && !absent;
    }

    StoredGroup at(long other) {
        return new StoredGroup(key, name, other, absent);
    }

    void writeTo(Format format, ByteBuffer header, int slot) {
        byte[] text = Arrays.copyOf(name.getBytes(StandardCharsets.UTF_8), Format.NAME);
        header.put(cellOf(slot) + Format.CELL, text).put(Format.PAGE + cellOf(slot) + Format.CELL, text);
        format.putCell(header, cellOf(slot), position, key, absent ? 1 : 0);
    }
}
