package dev.ringbuffer.journal;

import java.util.UUID;

/** Turns the positions of one life of a journal into ids, and back. An event's id is that of the position after it. */
final class Ids {

    static final long UNKNOWN = -1;

    private static final int RADIX = Character.MAX_RADIX;

    private final String life;

    Ids() {
        UUID random = UUID.randomUUID();
        this.life =
                Long.toUnsignedString(random.getMostSignificantBits() ^ random.getLeastSignificantBits(), RADIX) + "-";
    }

    String of(long position) {
        return life + Long.toString(position, RADIX);
    }

    /** {@link #UNKNOWN} for any text that {@link #of} does not give. */
    long positionOf(String id) {
        try {
            long position = id.startsWith(life) ? Long.parseLong(id, life.length(), id.length(), RADIX) : UNKNOWN;
            return position >= 0 && id.equals(of(position)) ? position : UNKNOWN;
        } catch (NumberFormatException e) {
            return UNKNOWN;
        }
    }
}
