package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.journal.Entry;
import dev.ringbuffer.spring.EventStream;
import dev.ringbuffer.spring.internal.json.EventJson;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonWriter;

/**
 * Turns entries into frames, for one round over a journal's clients. Those that take an event unchanged share its
 * frame.
 */
final class Encoder {

    private static final JsonWriter<Object> WRITER = JsonWriter.standard();

    private final EventJson json;
    private final StreamLog log;
    private final Map<String, String> shared = new HashMap<>();

    Encoder(EventJson json, StreamLog log) {
        this.json = json;
        this.log = log;
    }

    /** Null if the stream leaves the event out, and a gap if the event cannot be sent. */
    @Nullable
    String frameOf(Entry<?> entry, EventStream stream) {
        Object data;
        try {
            data = stream.dataOf(entry.event());
        } catch (Throwable e) { // from the application's code
            log.stepFailed(stream.journal(), e);
            return Frames.gap(entry.id(), 1, false);
        }
        if (data == null) {
            return null;
        }
        return data == entry.event()
                ? shared.computeIfAbsent(entry.id(), id -> frameOf(id, data, stream))
                : frameOf(entry.id(), data, stream);
    }

    private String frameOf(String id, Object data, EventStream stream) {
        if (data instanceof String text) {
            return Frames.event(id, text);
        }
        Object tree = json.of(data);
        if (data.getClass().getName().equals(tree)) { // which stands for an event that cannot be written
            log.unwritable(stream.journal(), data.getClass());
            return Frames.gap(id, 1, false);
        }
        return Frames.event(id, tree == null ? "null" : WRITER.writeToString(tree));
    }
}
