package dev.ringbuffer.journal;

import dev.ringbuffer.internal.file.Life;
import java.util.List;
import java.util.UUID;

/**
 * Turns the positions of a journal into ids, and back. An event's id is that of the position after it, in the life that
 * wrote it. In memory, there is only one life.
 */
final class Ids {

    static final long UNKNOWN = -1;

    private static final int RADIX = Character.MAX_RADIX;

    private final long[] starts;
    private final String[] prefixes;

    Ids() {
        this(List.of(randomLife()));
    }

    /** The first life also stands for any that are no longer known. */
    Ids(List<Life> lives) {
        this.starts = lives.stream().mapToLong(Life::start).toArray();
        this.prefixes = lives.stream()
                .map(life -> Long.toUnsignedString(life.id(), RADIX) + "-")
                .toArray(String[]::new);
    }

    private static Life randomLife() {
        UUID random = UUID.randomUUID();
        return new Life(1, random.getMostSignificantBits() ^ random.getLeastSignificantBits(), 0);
    }

    String of(long position) {
        int life = starts.length - 1;
        while (life > 0 && starts[life] >= position) {
            life--;
        }
        return prefixes[life] + Long.toString(position, RADIX);
    }

    /** {@link #UNKNOWN} for any text that {@link #of} does not give. */
    long positionOf(String id) {
        try {
            long position = Long.parseLong(id, id.indexOf('-') + 1, id.length(), RADIX);
            return position >= 0 && id.equals(of(position)) ? position : UNKNOWN;
        } catch (NumberFormatException e) {
            return UNKNOWN;
        }
    }
}
