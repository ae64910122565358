package dev.ringbuffer.spring.support;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import java.lang.reflect.Method;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Turns events into maps, lists and scalars that any JSON writer can write. It uses the application's Jackson mapper, 2
 * or 3, through the two methods that both have; with no mapper, or when that fails, an event is its {@code toString()}.
 */
public final class EventJson {

    private static final List<String> MAPPERS =
            List.of("tools.jackson.databind.ObjectMapper", "com.fasterxml.jackson.databind.ObjectMapper");
    private static final int MAX_NESTING = 8;

    private record Mapper(Object instance, Method write, Method read) {}

    private final Supplier<Optional<Mapper>> mapper;

    public EventJson(ConfigurableListableBeanFactory beans) {
        this.mapper = org.springframework.util.function.SingletonSupplier.of(() ->
                MAPPERS.stream().flatMap(name -> find(beans, name).stream()).findFirst());
    }

    private static Optional<Mapper> find(ConfigurableListableBeanFactory beans, String className) {
        try {
            Class<?> type = ClassUtils.forName(className, beans.getBeanClassLoader());
            Method write = type.getMethod("writeValueAsString", Object.class);
            Method read = type.getMethod("readValue", String.class, Class.class);
            return beans.getBeanProvider(type)
                    .orderedStream()
                    .findFirst()
                    .map(any -> new Mapper(
                            Objects.requireNonNullElse(
                                    beans.getBeanProvider(type).getIfUnique(), any),
                            write,
                            read));
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.empty();
        }
    }

    public @Nullable Object of(@Nullable Object event) {
        return of(event, MAX_NESTING);
    }

    private @Nullable Object of(@Nullable Object event, int nesting) {
        if (event == null
                || event instanceof String
                || event instanceof Boolean
                || event instanceof Integer
                || event instanceof Long) {
            return event;
        }
        if (event instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        if (event instanceof Throwable error) {
            return object("class", error.getClass().getName(), "message", error.getMessage());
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
        return mapper.get().map(found -> tree(found, event)).orElseGet(() -> text(event));
    }

    private static @Nullable Object tree(Mapper mapper, Object event) {
        try {
            Object tree = mapper.read()
                    .invoke(mapper.instance(), mapper.write().invoke(mapper.instance(), event), Object.class);
            // Jackson 2 refuses an object without properties, and Jackson 3 writes {}. Its text says more.
            return tree instanceof Map<?, ?> map && map.isEmpty() && !(event instanceof Map) ? null : tree;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static String text(Object event) {
        try {
            return String.valueOf(event.toString());
        } catch (RuntimeException | StackOverflowError e) {
            return event.getClass().getName();
        }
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
