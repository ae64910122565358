package dev.ringbuffer.internal.sync;

/**
 * Free-running positions in a circle of any length, with no division: the lap is in the high bits and the index under
 * the mask. Positions compare like numbers, and adding {@code mask + 1} gives the same index one lap on.
 */
public final class Laps {

    private Laps() {}

    public static int powerOfTwoAtLeast(int value) {
        return value <= 1 ? 1 : Integer.highestOneBit(value - 1) << 1;
    }

    public static int maskFor(int length) {
        return powerOfTwoAtLeast(length) - 1;
    }

    /** The position {@code step} further on, which must not be past the end of the lap. */
    public static long advance(long position, int step, int mask, int length) {
        return ((int) position & mask) + step == length ? (position | mask) + 1 : position + step;
    }

    /** The position {@code step} further back, which is at most one lap. */
    public static long back(long position, int step, int mask, int length) {
        return ((int) position & mask) >= step ? position - step : position - step - (mask + 1L - length);
    }

    /** How many steps of one lead from 0 to {@code position}. */
    public static long count(long position, int mask, int length) {
        return (position >> Integer.bitCount(mask)) * length + (position & mask);
    }
}
