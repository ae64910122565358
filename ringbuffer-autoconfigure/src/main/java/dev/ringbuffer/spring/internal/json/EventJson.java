package dev.ringbuffer.spring.internal.json;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.StoredError;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Turns events into maps, lists and scalars that any JSON writer can write. An event that Jackson cannot write is the
 * name of its class, since its {@code toString()} may have what the application hides from JSON. Only without Jackson
 * is it that.
 */
public final class EventJson {

    private static final int MAX_NESTING = 8;

    /** With that nesting around it, a tree stays within the 500 levels that Boot's JSON writer allows. */
    private static final int MAX_DEPTH = 480;

    private final boolean hasJackson;
    private final Supplier<Optional<Jackson>> mapper;

    public EventJson(ConfigurableListableBeanFactory beans) {
        this.hasJackson = Jackson.isPresent(beans.getBeanClassLoader());
        this.mapper = SingletonSupplier.of(() -> Jackson.find(beans));
    }

    /** Finds the mapper now, since no bean can be fetched during shutdown. */
    public void prepare() {
        Optional<Jackson> unused = mapper.get();
    }

    public @Nullable Object of(@Nullable Object event) {
        return of(event, MAX_NESTING);
    }

    /** Reads back what {@link #of} gave and a JSON writer wrote. It needs Jackson. */
    public Object parse(String json) {
        return mapper.get().orElseThrow().parse(json);
    }

    private @Nullable Object of(@Nullable Object event, int nesting) {
        if (event == null) {
            return null;
        }
        try {
            return convert(event, nesting);
        } catch (Throwable e) { // from the event's own code, such as getMessage or toString
            return event.getClass().getName();
        }
    }

    private Object convert(Object event, int nesting) {
        if (event instanceof String || event instanceof Boolean || event instanceof Integer || event instanceof Long) {
            return event;
        }
        if (event instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        if (event instanceof Throwable error) {
            return object("class", StoredError.classNameOf(error), "message", error.getMessage());
        }
        if (event instanceof FailedEvent failed && nesting > 0) {
            return object(
                    "ring",
                    failed.ring(),
                    "listener",
                    failed.listener(),
                    "event",
                    of(failed.event(), nesting - 1),
                    "error",
                    of(failed.error()));
        }
        if (event instanceof CapturedCall call && nesting > 0) {
            List<?> arguments = call.arguments().stream()
                    .map(argument -> of(argument, nesting - 1))
                    .toList();
            return object(
                    "method",
                    call.method(),
                    "arguments",
                    arguments,
                    "result",
                    of(call.result(), nesting - 1),
                    "error",
                    of(call.error()),
                    "startedAt",
                    call.startedAt().toString(),
                    "duration",
                    call.duration().toString());
        }
        if (!hasJackson) {
            return String.valueOf(event.toString());
        }
        return mapper.get()
                .map(jackson -> jackson.tree(event))
                // Jackson 2 refuses an object without properties, and Jackson 3 writes {}.
                .filter(tree -> !(tree instanceof Map<?, ?> map && map.isEmpty()) || event instanceof Map)
                .filter(tree -> isWithin(tree, MAX_DEPTH))
                .orElse(event.getClass().getName());
    }

    private static boolean isWithin(@Nullable Object tree, int depth) {
        Collection<?> children =
                tree instanceof Map<?, ?> map ? map.values() : tree instanceof List<?> list ? list : List.of();
        for (Object child : children) {
            if (depth == 0 || !isWithin(child, depth - 1)) {
                return false;
            }
        }
        return true;
    }

    /** A JSON object from keys and values in turn, in that order. */
    public static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
        }
        return object;
    }
}
