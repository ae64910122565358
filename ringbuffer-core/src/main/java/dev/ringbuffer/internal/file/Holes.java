package dev.ringbuffer.internal.file;

import java.util.BitSet;

/** The positions whose records recovery found damaged. They keep their numbers, so that ids stay valid. */
public final class Holes {

    public static final Holes NONE = new Holes(0, new BitSet());

    private final long first;
    private final long end;
    private final BitSet damaged;

    /** Bit 0 is for the position {@code first}. */
    Holes(long first, BitSet damaged) {
        this.first = first;
        this.end = damaged.isEmpty() ? 0 : first + damaged.length();
        this.damaged = damaged;
    }

    /** The first position from this one on that is no hole. */
    public long after(long position) {
        return position >= end || position < first ? position : first + damaged.nextClearBit((int) (position - first));
    }

    public boolean has(long position) {
        return position < end && position >= first && damaged.get((int) (position - first));
    }

    public long between(long from, long to) {
        long start = Math.max(from, first);
        long stop = Math.min(to, end);
        return start >= stop
                ? 0
                : damaged.get((int) (start - first), (int) (stop - first)).cardinality();
    }
}
