package dev.ringbuffer.internal.loop;

/** In rising order of severity: among several listeners, an event has the worst fate that any gave it. */
enum Fate {
    HANDLED,
    DEAD_LETTERED,
    FAILED;

    Fate orWorse(Fate other) {
        return other.compareTo(this) > 0 ? other : this;
    }
}
