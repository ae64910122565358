package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished events of an ordered group, by key and by age. A key has a line only while it has an event or a call.
 */
final class Lines {

    /** A map never shrinks, so an empty one that was larger than this is replaced. */
    private static final int SMALL = 4096;

    private final AgeList<Pending> byAge = new AgeList<>();
    private Map<Key, Line> byKey = new HashMap<>();
    private boolean wasLarge;
    private long added;

    /** Makes it if need be. Can be repeated after memory ran out. */
    Line of(Key key) {
        if (wasLarge && byKey.isEmpty()) {
            byKey = new HashMap<>();
            wasLarge = false;
        }
        Line line = byKey.get(key);
        if (line == null) {
            line = new Line(key, null);
            byKey.put(key, line);
            wasLarge |= byKey.size() > SMALL;
        }
        return line;
    }

    /** Changes nothing if memory runs out. */
    void add(Line line, Object item, Replays.@Nullable Replay replay, long position, @Nullable Taking taking) {
        Pending event = new Pending(line, added, item, replay, position, taking);
        added++;
        if (line.last == null) {
            line.first = event;
        } else {
            line.last.nextOfKey = event;
        }
        line.last = event;
        line.size++;
        byAge.add(event);
    }

    /** The event is then finished. Costs as many steps as the line has events before it. */
    @SuppressWarnings("ReferenceEquality")
    void remove(Pending event) {
        Line line = event.line;
        Pending before = null;
        for (Pending each = line.first; each != null && each != event; each = each.nextOfKey) {
            before = each;
        }
        if (before == null) {
            line.first = event.nextOfKey;
        } else {
            before.nextOfKey = event.nextOfKey;
        }
        if (event.nextOfKey == null) {
            line.last = before;
        }
        line.size--;
        byAge.remove(event);
        event.nextOfKey = null;
        if (event.taking != null) {
            event.taking.finishOne();
        }
        Pending oldest = byAge.oldest();
        if (oldest != null && oldest.taking != null) {
            oldest.taking.finishedAllBefore(oldest.number);
        }
    }

    /** For a line that is free and empty. */
    void forget(Line line) {
        try {
            byKey.remove(line.key, line);
        } catch (OutOfMemoryError e) {
            // It stays, for its key's next event.
        }
    }

    @Nullable
    Pending oldest() {
        return byAge.oldest();
    }

    /** The number that the next event will have. */
    long end() {
        return added;
    }

    /** Oldest first. */
    List<Pending> where(Predicate<Pending> test, int limit) {
        List<Pending> found = new ArrayList<>();
        for (Pending event = byAge.oldest(); event != null && found.size() < limit; event = event.newer) {
            if (test.test(event)) {
                found.add(event);
            }
        }
        return found;
    }
}
