package dev.ringbuffer.spring.internal.json;

import dev.ringbuffer.spring.RingConfigurationException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Objects as JSON bytes and back, by the application's own Jackson mapper, or without one by a plain mapper. */
public final class JsonBytes {

    /** The modules that Spring registers. Others change what plain Java types are read as. */
    private static final Pattern WELL_KNOWN = Pattern.compile("(Jdk8|JavaTime|ParameterNames|Kotlin)Module");

    private final Object mapper;

    private final Method readerFor;
    private final Method write;
    private final Method read;

    /** Jackson's, by class. They spare each event the look-up of its type and its deserializer. */
    private final Map<Class<?>, Object> readers = new ConcurrentHashMap<>();

    private JsonBytes(String root, @Nullable ClassLoader loader, @Nullable Object own)
            throws ReflectiveOperationException {
        Class<?> type = ClassUtils.forName(root + ".ObjectMapper", loader);
        this.mapper = own != null ? own : type.getConstructor().newInstance();

        this.readerFor = type.getMethod("readerFor", Class.class);
        this.write = type.getMethod("writeValueAsBytes", Object.class);
        this.read = readerFor.getReturnType().getMethod("readValue", byte[].class, int.class, int.class);
        if (own == null && !root.equals(Jackson.VERSION_3)) { // as Boot's mapper is, and any of version 3
            Class<?> feature = ClassUtils.forName(root + ".DeserializationFeature", loader);
            List<?> modules = ((List<?>)
                            type.getMethod("findModules", ClassLoader.class).invoke(null, loader))
                    .stream()
                            .filter(module -> WELL_KNOWN
                                    .matcher(module.getClass().getSimpleName())
                                    .matches())
                            .toList();
            type.getMethod("registerModules", Iterable.class).invoke(mapper, modules);
            type.getMethod("disable", feature)
                    .invoke(
                            mapper,
                            feature.getField("FAIL_ON_UNKNOWN_PROPERTIES").get(null));
        }
    }

    public static boolean isAvailable(@Nullable ClassLoader loader) {
        return Jackson.isPresent(loader);
    }

    public static JsonBytes of(ConfigurableListableBeanFactory beans) {
        List<String> rivals = Jackson.rivalsIn(beans);
        if (!rivals.isEmpty()) { // any other mapper might read a stored event as an empty one
            throw new RingConfigurationException(
                    "A ring in a file stores JSON, but none of the mappers %s is primary.".formatted(rivals),
                    "Mark the one for events as @Primary, or name a Codec bean in the ring's journal.codec.");
        }
        return Jackson.find(beans, JsonBytes::new)
                .orElseThrow(() -> new IllegalStateException("Jackson cannot be used"));
    }

    public byte[] write(Object value) {
        return (byte[]) call(write, mapper, value);
    }

    public Object read(byte[] bytes, int from, Class<?> type) {
        return call(read, readerOf(type), bytes, from, bytes.length - from);
    }

    private Object readerOf(Class<?> type) {
        Object known = readers.get(type);
        return known != null ? known : readers.computeIfAbsent(type, any -> call(readerFor, mapper, type));
    }

    private static Object call(Method method, Object target, Object... arguments) {
        try {
            return Objects.requireNonNull(method.invoke(target, arguments), "The JSON is null");
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof IOException checked) {
                throw new UncheckedIOException(checked);
            }
            ReflectionUtils.handleInvocationTargetException(e);
            throw new IllegalStateException(e);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
