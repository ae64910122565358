package dev.ringbuffer.internal.loop;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A queue of lines that allocates nothing. A line is in one at most. */
final class Chain {

    /** How many events its lines have for the next call, as they were entered. */
    int events;

    /** When it last ceased to be empty. */
    long since;

    private @Nullable Line first;
    private @Nullable Line last;

    boolean isEmpty() {
        return first == null;
    }

    Line first() {
        return Objects.requireNonNull(first);
    }

    void add(Line line) {
        if (last == null) {
            first = line;
        } else {
            last.nextInChain = line;
        }
        last = line;
    }

    Line remove() {
        Line line = first();
        first = line.nextInChain;
        line.nextInChain = null;
        if (first == null) {
            last = null;
        }
        return line;
    }

    void clear() {
        while (!isEmpty()) {
            remove();
        }
        events = 0;
    }
}
