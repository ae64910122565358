package dev.ringbuffer.spring.internal.codec;

import dev.ringbuffer.spring.internal.logging.RateLimit;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;

/**
 * The classes below a ring's type, by name. A name from a file loads no class until its class file shows it to be one.
 */
final class Subtypes {

    private static final Log log = LogFactory.getLog(Subtypes.class);
    private static final Pattern CLASS_NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}.&&\\P{Cntrl}]{1,1000}");

    final Class<?> type;

    private final ClassLoader loader;
    private final RateLimit complaints = RateLimit.forLogs();
    private final Map<String, Class<?>> known = new ConcurrentHashMap<>();

    /** Which of the JDK's maps or lists an event was says nothing, and most of them cannot be made again. */
    private final boolean isContainer;

    Subtypes(Class<?> type, @Nullable ClassLoader loader) {
        this.type = type;
        this.loader = loader != null ? loader : ClassLoader.getSystemClassLoader();
        this.isContainer = type.getName().startsWith("java.util.")
                && (Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type));
    }

    /** Null if the event is to be read back as the type itself. Refuses one that could never be read back. */
    @Nullable
    String nameOf(Object event) {
        Class<?> own =
                event instanceof Enum<?> constant ? constant.getDeclaringClass() : ClassUtils.getUserClass(event);
        if (own == type) {
            return null;
        } else if (!type.isAssignableFrom(own)) {
            throw new ClassCastException("A %s is no %s".formatted(own.getName(), type.getName()));
        } else if (isContainer || type.isArray()) {
            return null;
        } else if (own.isHidden() || own.isAnonymousClass()) {
            throw new IllegalArgumentException("A lambda or an anonymous class cannot be read back: " + own.getName());
        }
        known.putIfAbsent(own.getName(), own);
        return own.getName();
    }

    Class<?> named(String name) {
        return known.computeIfAbsent(name, this::load);
    }

    private Class<?> load(String name) {
        try {
            if (CLASS_NAME.matcher(name).matches() && isSubtype(name)) {
                return Class.forName(name, false, loader).asSubclass(type);
            }
            return moved(name).orElseThrow(ClassNotFoundException::new);
        } catch (IOException | ClassNotFoundException e) {
            String problem = "The class %s is gone, or is no %s"
                    .formatted(CLASS_NAME.matcher(name).matches() ? name : "?", type.getName());
            if (complaints.tryAcquire()) {
                log.warn("An event in a file cannot be decoded. " + problem);
            }
            throw new IllegalArgumentException(problem, e);
        }
    }

    /** A sealed type knows its subtypes, so one can be found by its simple name after the whole family has moved. */
    private Optional<Class<?>> moved(String name) {
        String simple = name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
        List<Class<?>> namesakes = permittedBelow(type)
                .filter(subtype -> subtype.getSimpleName().equals(simple))
                .distinct()
                .toList();
        return namesakes.size() == 1 ? Optional.of(namesakes.get(0)) : Optional.empty();
    }

    private static Stream<Class<?>> permittedBelow(Class<?> parent) {
        return parent.isSealed()
                ? Stream.of(parent.getPermittedSubclasses())
                        .flatMap(child -> Stream.concat(Stream.of(child), permittedBelow(child)))
                : Stream.empty();
    }

    /** A native image has no class files. It loads no class either: it only finds those that it was built with. */
    private boolean isSubtype(String name) throws IOException {
        if (!NativeDetector.inNativeImage()) {
            return isSubtype(name.replace('.', '/'), new HashSet<>());
        }
        try {
            return type.isAssignableFrom(Class.forName(name, false, loader));
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private boolean isSubtype(String path, Set<String> seen) throws IOException {
        if (path.equals(type.getName().replace('.', '/'))) {
            return true;
        }
        for (String parent : seen.add(path) ? parentsOf(path) : List.<String>of()) {
            if (isSubtype(parent, seen)) {
                return true;
            }
        }
        return false;
    }

    private List<String> parentsOf(String path) throws IOException {
        try (InputStream file = loader.getResourceAsStream(path + ".class")) {
            if (file == null) {
                return List.of();
            }
            ClassReader reader = new ClassReader(file);
            return Stream.concat(Stream.ofNullable(reader.getSuperName()), Stream.of(reader.getInterfaces()))
                    .toList();
        }
    }
}
