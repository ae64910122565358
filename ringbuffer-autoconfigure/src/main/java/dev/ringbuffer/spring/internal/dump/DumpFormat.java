package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.json.RingJson;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.json.JsonWriter;

/** The lines of a dump: a header, and then one JSON value for each event, oldest first. */
final class DumpFormat {

    /** Raised only for a change that a reader of the old format would misread. */
    private static final int VERSION = 1;

    private static final JsonWriter<Object> JSON = JsonWriter.standard();

    private DumpFormat() {}

    /** {@code inHand} is what the listeners had taken and not finished, which is older than all that is in the ring. */
    static Stream<String> lines(ManagedRing ring, String cause, Instant at, List<Object> inHand, EventJson json) {
        List<?> inside = ring.newest(Integer.MAX_VALUE);
        Map<String, ?> header = EventJson.object(
                "version",
                VERSION,
                "ring",
                ring.name(),
                "cause",
                cause,
                "at",
                at.toString(),
                "events",
                inHand.size() + inside.size(),
                "inHand",
                inHand.size(),
                "counts",
                RingJson.of(ring));
        return Stream.concat(
                Stream.of(JSON.writeToString(header)),
                Stream.concat(inHand.stream(), inside.stream()).map(event -> line(event, json)));
    }

    private static String line(Object event, EventJson json) {
        try {
            return JSON.writeToString(json.of(event));
        } catch (IllegalStateException e) { // nested deeper than this writer goes
            return JSON.writeToString(EventJson.text(event));
        }
    }
}
