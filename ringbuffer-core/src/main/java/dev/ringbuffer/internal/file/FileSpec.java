package dev.ringbuffer.internal.file;

import java.nio.file.Path;

/**
 * What a journal asks of its file.
 *
 * @param ring the ring's name
 * @param directory where the file is
 * @param size the room for records, in bytes
 * @param capacity the most records that are kept
 * @param overwrites whether a full file gives up records that are unfinished
 * @param syncNanos the time between two syncs, or {@link #ALWAYS} or {@link #NEVER}
 */
public record FileSpec(String ring, Path directory, int size, int capacity, boolean overwrites, long syncNanos) {

    public static final int MIN_SIZE = 4 << 10;
    public static final int MAX_SIZE = 1 << 30;
    public static final long ALWAYS = 0;
    public static final long NEVER = Long.MAX_VALUE;

    public FileSpec {
        directory = directory.toAbsolutePath();
        size = (size + Format.ALIGNMENT - 1) & -Format.ALIGNMENT;
    }

    Path file(String ending) {
        return directory.resolve(Keys.stemOf(ring) + ending);
    }

    Path data() {
        return file(".journal");
    }
}
