package dev.ringbuffer.spring.support;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.records.RecordRing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What is waiting in a ring of any kind, read without consuming it. Records are byte arrays. */
public final class Contents {

    private Contents() {}

    /** The newest {@code limit} events, oldest first. */
    public static List<?> newest(NamedRing ring, int limit) {
        if (ring instanceof RecordRing records) {
            return newestRecords(records, limit);
        }
        List<?> all = ring instanceof Ring<?> objects
                ? objects.snapshot()
                : ring instanceof Snapshots other ? other.snapshot() : List.of();
        return all.subList(Math.max(0, all.size() - limit), all.size());
    }

    private static List<byte[]> newestRecords(RecordRing ring, int limit) {
        List<byte[]> records = new ArrayList<>();
        if (limit > 0) {
            ring.scan(RecordRing.Direction.NEWEST_FIRST, record -> {
                byte[] copy = new byte[record.remaining()];
                record.get(copy);
                return records.add(copy) && records.size() < limit;
            });
        }
        Collections.reverse(records);
        return records;
    }
}
