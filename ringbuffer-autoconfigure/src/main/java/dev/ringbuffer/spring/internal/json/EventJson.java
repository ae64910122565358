package dev.ringbuffer.spring.internal.json;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import java.lang.reflect.Method;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Turns events into maps, lists and scalars that any JSON writer can write. It uses Jackson, 2 or 3, through the methods
 * that both have, and the application's own mapper if there is one. Without Jackson, or when it fails, an event is its
 * {@code toString()}.
 */
public final class EventJson {

    private static final List<String> MAPPERS = List.of("tools.jackson.databind", "com.fasterxml.jackson.databind");
    private static final int MAX_NESTING = 8;

    private record Mapper(Object instance, Method write, Object reader, Method read) {}

    private final Supplier<Optional<Mapper>> mapper;

    public EventJson(ConfigurableListableBeanFactory beans) {
        this.mapper = org.springframework.util.function.SingletonSupplier.of(() -> Stream.of(true, false)
                .flatMap(own -> MAPPERS.stream().flatMap(jackson -> find(beans, jackson, own).stream()))
                .findFirst());
    }

    /** The application's mapper if {@code own}, or else a new one. */
    private static Optional<Mapper> find(ConfigurableListableBeanFactory beans, String jackson, boolean own) {
        try {
            Class<?> type = ClassUtils.forName(jackson + ".ObjectMapper", beans.getBeanClassLoader());
            Object instance = own
                    ? beans.getBeanProvider(type).getIfUnique()
                    : type.getConstructor().newInstance();
            if (instance == null) {
                return Optional.empty();
            }
            if (!own && ClassUtils.hasMethod(type, "findAndRegisterModules")) {
                type.getMethod("findAndRegisterModules").invoke(instance);
            }
            // A mapper with no modules reads it back as plain Java. As doubles, amounts of money would lose digits.
            Class<?> feature = ClassUtils.forName(jackson + ".DeserializationFeature", beans.getBeanClassLoader());
            Object reader = type.getMethod("reader", feature)
                    .invoke(
                            type.getConstructor().newInstance(),
                            feature.getField("USE_BIG_DECIMAL_FOR_FLOATS").get(null));
            reader = reader.getClass().getMethod("forType", Class.class).invoke(reader, Object.class);
            return Optional.of(new Mapper(
                    instance,
                    type.getMethod("writeValueAsString", Object.class),
                    reader,
                    reader.getClass().getMethod("readValue", String.class)));
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.empty();
        }
    }

    /** Finds the mapper now, since no bean can be fetched during shutdown. */
    public void prepare() {
        Optional<Mapper> unused = mapper.get();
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
            Object tree = mapper.read().invoke(mapper.reader(), mapper.write().invoke(mapper.instance(), event));
            // Jackson 2 refuses an object without properties, and Jackson 3 writes {}. Its text says more.
            return tree instanceof Map<?, ?> map && map.isEmpty() && !(event instanceof Map) ? null : tree;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** Its {@code toString()} or, if even that fails, its class. */
    public static String text(Object event) {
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
