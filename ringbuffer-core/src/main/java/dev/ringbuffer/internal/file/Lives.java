package dev.ringbuffer.internal.file;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The latest lives of a file, oldest first. */
final class Lives {

    private final List<Life> lives;
    private final boolean intact;
    private int highest;

    Lives() {
        this(List.of(), true);
    }

    private Lives(Collection<Life> lives, boolean intact) {
        this.lives = new ArrayList<>(lives);
        this.intact = intact;
        lives.forEach(life -> saw(life.number()));
    }

    /** Without one of them, another's ids could name its events, so then there are none. */
    static Lives in(Format format, ByteBuffer header) {
        Map<Long, Life> byNumber = new TreeMap<>();
        for (int i = 0; i < Format.MAX_LIVES; i++) {
            long[] cell = format.cell(header, Format.LIVES + i * Format.CELL);
            if (cell == null) {
                return new Lives(List.of(), false);
            } else if (cell[0] > 0 && cell[0] < Integer.MAX_VALUE) {
                byNumber.put(cell[0], new Life((int) cell[0], cell[1], cell[2]));
            }
        }
        return new Lives(byNumber.values(), true);
    }

    boolean areIntact() {
        return intact;
    }

    /** False for a record of a lost tail, whose position a later life has been given. */
    boolean admit(int life, long position) {
        for (int i = lives.size() - 1; i >= 0 && lives.get(i).number() > life; i--) {
            if (position >= lives.get(i).start()) {
                return false;
            }
        }
        return true;
    }

    /** The next life gets a higher number. */
    void saw(int number) {
        highest = Math.max(highest, Math.min(number, Integer.MAX_VALUE - 2));
    }

    /** A life without a record gave out no id of its own, unless it is the first. */
    Life begin(long start, long id) {
        Life first = lives.isEmpty() ? null : lives.get(0);
        lives.removeIf(life -> life.start() > start || (life.start() == start && !life.equals(first)));
        if (lives.size() == Format.MAX_LIVES) {
            lives.remove(0);
        }
        Life life = new Life(++highest, id, start);
        lives.add(life);
        return life;
    }

    List<Life> all() {
        return List.copyOf(lives);
    }

    void writeTo(Format format, ByteBuffer header) {
        for (int i = 0; i < Format.MAX_LIVES; i++) {
            Life life = i < lives.size() ? lives.get(i) : new Life(0, 0, 0);
            format.putCell(header, Format.LIVES + i * Format.CELL, life.number(), life.id(), life.start());
        }
    }
}
