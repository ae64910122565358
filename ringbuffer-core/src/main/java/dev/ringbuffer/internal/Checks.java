package dev.ringbuffer.internal;

import java.util.Objects;
import java.util.function.BooleanSupplier;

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

    /** Runs a check that does not know the ring's name, and adds the name to its error. */
    public static boolean naming(String ring, BooleanSupplier check) {
        try {
            return check.getAsBoolean();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Ring '" + ring + "': " + e.getMessage());
        }
    }

    public static void drain(Object reader, int limit) {
        Objects.requireNonNull(reader, "reader");
        limit(limit);
    }

    public static void limit(int limit) {
        if (limit < 0) {
            throw new IllegalArgumentException("limit must not be negative, but is " + limit);
        }
    }
}
