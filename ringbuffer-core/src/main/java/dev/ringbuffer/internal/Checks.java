package dev.ringbuffer.internal;

import dev.ringbuffer.Mode;
import dev.ringbuffer.WhenFull;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The validation that all rings share. */
public final class Checks {

    public static final int DEFAULT_CAPACITY = 4096;
    public static final int MAX_CAPACITY = 1 << 26;

    private Checks() {}

    public static String name(String name) {
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("A ring's name must not be blank or have control characters");
        }
        return name;
    }

    public static void capacity(String ring, int capacity) {
        range(ring, "capacity", capacity, 1, MAX_CAPACITY);
    }

    public static void range(String ring, String setting, long value, long min, long max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(
                    "Ring '%s': %s must be from %s to %s, but is %s".formatted(ring, setting, min, max, value));
        }
    }

    /** Whether a ring of events or records with these settings overwrites when it is full. */
    public static boolean overwrites(String ring, Mode mode, @Nullable WhenFull whenFull) {
        if (mode == Mode.REQUEST_RESPONSE) {
            throw new IllegalArgumentException("Ring '" + ring + "': mode REQUEST_RESPONSE needs RequestRing.builder");
        }
        boolean overwrites = whenFull == null ? mode == Mode.OVERWRITE : whenFull == WhenFull.OVERWRITE;
        if (mode != Mode.MPMC && overwrites != (mode == Mode.OVERWRITE)) {
            throw new IllegalArgumentException("Ring '%s': whenFull %s contradicts mode %s; only MPMC has the choice"
                    .formatted(ring, whenFull, mode));
        }
        return overwrites;
    }

    public static void drain(Object reader, int limit) {
        Objects.requireNonNull(reader, "reader");
        if (limit < 0) {
            throw new IllegalArgumentException("limit must not be negative, but is " + limit);
        }
    }

    /** Saturates: a negative timeout is 0, and one beyond 292 years is {@link Waiters#FOREVER}. */
    public static long nanos(Duration timeout) {
        return Math.max(0, TimeUnit.NANOSECONDS.convert(timeout));
    }

    public static int powerOfTwoAtLeast(int value) {
        return value <= 1 ? 1 : Integer.highestOneBit(value - 1) << 1;
    }
}
