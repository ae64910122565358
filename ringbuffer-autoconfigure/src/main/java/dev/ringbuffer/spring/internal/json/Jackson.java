package dev.ringbuffer.spring.internal.json;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.DirectoryStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.io.InputStreamResource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Jackson, 2 or 3, by reflection: a copy of the application's own mapper if there is one, or else a new one. */
final class Jackson {

    static final String VERSION_3 = "tools.jackson.databind";
    private static final List<String> PACKAGES = List.of(VERSION_3, "com.fasterxml.jackson.databind");

    /**
     * Writing one of these would use it up, and leave nothing for the listener. They are left out, or written as null.
     */
    private static final List<Class<?>> READ_ONCE =
            List.of(Iterator.class, BaseStream.class, DirectoryStream.class, InputStreamResource.class);

    private final String root;
    private final @Nullable ClassLoader loader;
    private final Class<?> mapperType;
    private final Object mapper;
    private final Method write;
    private final Object reader;
    private final Method read;

    private Jackson(String root, @Nullable ClassLoader loader, @Nullable Object own)
            throws ReflectiveOperationException {
        this.root = root;
        this.loader = loader;
        this.mapperType = type("ObjectMapper");
        Object plain = mapperType.getConstructor().newInstance();
        this.mapper = root.equals(VERSION_3) ? sparing3(own == null ? plain : own) : sparing2(own);
        this.write = mapperType.getMethod("writeValueAsString", Object.class);
        // A mapper with no modules reads it back as plain Java. As doubles, amounts of money would lose digits.
        Class<?> feature = type("DeserializationFeature");
        Object exact = mapperType
                .getMethod("reader", feature)
                .invoke(plain, feature.getField("USE_BIG_DECIMAL_FOR_FLOATS").get(null));
        this.reader = type("ObjectReader").getMethod("forType", Class.class).invoke(exact, Object.class);
        this.read = type("ObjectReader").getMethod("readValue", String.class);
    }

    static boolean isPresent(@Nullable ClassLoader loader) {
        return !present(loader).isEmpty();
    }

    private static List<String> present(@Nullable ClassLoader loader) {
        return PACKAGES.stream()
                .filter(root -> ClassUtils.isPresent(root + ".ObjectMapper", loader))
                .toList();
    }

    /** The application's mappers, if it has some and there is no telling which one is meant. */
    static List<String> rivalsIn(ConfigurableListableBeanFactory beans) {
        List<String> rivals = new ArrayList<>();
        for (String root : present(beans.getBeanClassLoader())) {
            Class<?> type = ClassUtils.resolveClassName(root + ".ObjectMapper", beans.getBeanClassLoader());
            if (beans.getBeanProvider(type).getIfUnique() != null) {
                break;
            }
            rivals.addAll(List.of(beans.getBeanNamesForType(type)));
        }
        return rivals;
    }

    /** Empty without Jackson, or if the mapper cannot be used. */
    static Optional<Jackson> find(ConfigurableListableBeanFactory beans) {
        return find(beans, Jackson::new);
    }

    /** Makes something of the application's mapper, or of none, from the version in the package {@code root}. */
    @FunctionalInterface
    interface Use<T> {
        T of(String root, @Nullable ClassLoader loader, @Nullable Object own) throws ReflectiveOperationException;
    }

    static <T> Optional<T> find(ConfigurableListableBeanFactory beans, Use<T> use) {
        ClassLoader loader = beans.getBeanClassLoader();
        List<String> present = present(loader);
        try {
            for (String root : present) {
                Object own = beans.getBeanProvider(ClassUtils.forName(root + ".ObjectMapper", loader))
                        .getIfUnique();
                if (own != null) {
                    return Optional.of(use.of(root, loader, own));
                }
            }
            return present.isEmpty() ? Optional.empty() : Optional.of(use.of(present.get(0), loader, null));
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.empty();
        }
    }

    private Object sparing3(Object original) throws ReflectiveOperationException {
        Class<?> builder = type("cfg.MapperBuilder");
        Object copy = mapperType.getMethod("rebuild").invoke(original);
        builder.getMethod("addModule", type("JacksonModule")).invoke(copy, sparingModule("ValueSerializer"));
        return builder.getMethod("build").invoke(copy);
    }

    private Object sparing2(@Nullable Object own) throws ReflectiveOperationException {
        Object copy;
        try {
            copy = own == null
                    ? mapperType
                            .getMethod("findAndRegisterModules")
                            .invoke(mapperType.getConstructor().newInstance())
                    : mapperType.getMethod("copy").invoke(own);
        } catch (InvocationTargetException e) { // a subclass that does not override copy
            copy = ReflectionUtils.accessibleConstructor(mapperType, mapperType).newInstance(own);
        }
        return mapperType.getMethod("registerModule", type("Module")).invoke(copy, sparingModule("JsonSerializer"));
    }

    private Object sparingModule(String serializer) throws ReflectiveOperationException {
        Class<?> simple = type("module.SimpleModule");
        Object module = simple.getConstructor(String.class).newInstance(Jackson.class.getName());
        Object asNull = type("ser.std.NullSerializer").getField("instance").get(null);
        for (Class<?> spared : READ_ONCE) {
            simple.getMethod("addSerializer", Class.class, type(serializer)).invoke(module, spared, asNull);
        }
        return module;
    }

    private Class<?> type(String name) throws ClassNotFoundException {
        return ClassUtils.forName(root + "." + name, loader);
    }

    /** JSON as maps, lists and scalars. */
    Object parse(String json) {
        try {
            return read.invoke(reader, json);
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException("This is no JSON", e.getCause());
        }
    }

    /** The event as maps, lists and scalars. Null if it cannot be written. */
    @Nullable
    Object tree(Object event) {
        try {
            return read.invoke(reader, write.invoke(mapper, event));
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}
