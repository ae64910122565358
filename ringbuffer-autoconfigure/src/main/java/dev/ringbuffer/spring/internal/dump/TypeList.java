package dev.ringbuffer.spring.internal.dump;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.json.JsonWriter;

/**
 * The classes of a dump's events, in order. A run of one class takes no memory for its length: a ring may have
 * millions.
 */
final class TypeList {

    private final List<Class<?>> runs = new ArrayList<>();
    private final BitSet starts = new BitSet();
    private int size;

    void add(Class<?> type) {
        if (runs.isEmpty() || runs.get(runs.size() - 1) != type) {
            runs.add(type);
            starts.set(size);
        }
        size++;
    }

    int size() {
        return size;
    }

    /** As a JSON array. */
    void writeTo(Writer out) throws IOException {
        Map<Class<?>, String> quoted = new HashMap<>();
        out.write('[');
        for (int index = 0, run = -1; index < size; index++) {
            run += starts.get(index) ? 1 : 0;
            out.write(index == 0 ? "" : ",");
            out.write(quoted.computeIfAbsent(
                    runs.get(run), type -> JsonWriter.standard().writeToString(type.getTypeName())));
        }
        out.write(']');
    }
}
