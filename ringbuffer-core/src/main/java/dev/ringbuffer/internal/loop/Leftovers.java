package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the ended loops of a durable feed had in flight. The feed takes it back, unless it was overwritten or cleared. */
final class Leftovers {

    private final List<Object> items = new ArrayList<>();
    private final List<Long> positions = new ArrayList<>();

    /** If they did not follow each other in the feed, one that is still kept may count as gone, but never the reverse. */
    void add(long first, List<Object> more) {
        for (int i = 0; i < more.size(); i++) {
            positions.add(first + i);
            items.add(more.get(i));
        }
    }

    int size() {
        return items.size();
    }

    /** Rewinds the feed, and returns the items that it no longer has. */
    List<Object> giveBackTo(Feed feed) {
        if (items.isEmpty()) {
            return List.of();
        }
        long kept = feed.rewind(
                from -> positions.stream().filter(position -> position >= from).count());
        List<Object> gone = IntStream.range(0, items.size())
                .filter(i -> positions.get(i) < kept)
                .mapToObj(items::get)
                .toList();
        items.clear();
        positions.clear();
        return gone;
    }
}
