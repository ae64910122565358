package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.json.RingJson;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.boot.json.JsonWriter;

/** The lines of a dump: a header, and then one JSON value for each event, oldest first. */
final class DumpFormat {

    /** Raised only for a change that a reader of the old format would misread. */
    private static final int VERSION = 1;

    private static final JsonWriter<Object> JSON = JsonWriter.standard();

    private DumpFormat() {}

    /**
     * Writes the events' lines, and returns the header, which is known only then.
     *
     * @param inHand what the listeners had taken and not finished, which is older than all that is in the ring
     */
    static DumpDirectory.Header write(
            ManagedRing ring, String cause, Instant at, List<Object> inHand, EventJson json, OutputStream out) {
        Map<String, ?> counts = RingJson.of(ring);
        TypeList types = new TypeList();
        Consumer<Object> writer = event -> {
            writeLine(event, json, out);
            types.add(event.getClass());
        };
        inHand.forEach(writer);
        ring.showAll(writer);
        String fields = JSON.writeToString(EventJson.object(
                "version",
                VERSION,
                "ring",
                ring.name(),
                "cause",
                cause,
                "at",
                at.toString(),
                "events",
                types.size(),
                "inHand",
                inHand.size(),
                "counts",
                counts));
        return line -> {
            line.write(fields, 0, fields.lastIndexOf('}'));
            line.write(",\"types\":");
            types.writeTo(line);
            line.write('}');
        };
    }

    private static void writeLine(Object event, EventJson json, OutputStream out) {
        try {
            if (event instanceof byte[] record) {
                // The same line, but quickly: writers may be overwriting what is to come.
                out.write('"');
                out.write(Base64.getEncoder().encode(record));
                out.write('"');
            } else {
                out.write(JSON.writeToString(json.of(event)).getBytes(StandardCharsets.UTF_8));
            }
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
