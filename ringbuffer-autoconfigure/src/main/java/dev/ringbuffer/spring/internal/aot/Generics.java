package dev.ringbuffer.spring.internal.aot;

import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Takes a generic type apart, so that no wrapper of events needs to be known by name. */
final class Generics {

    private Generics() {}

    /** Of {@code Mono<List<Order>>}, all three. */
    static Stream<Class<?>> classesIn(ResolvableType type) {
        Stream.Builder<Class<?>> classes = Stream.builder();
        collect(type, new HashSet<>(), classes);
        return classes.build();
    }

    private static void collect(ResolvableType type, Set<Type> seen, Stream.Builder<Class<?>> classes) {
        if (seen.add(type.getType())) { // a bound may name its own variable
            classes.add(ClassUtils.resolvePrimitiveIfNecessary(type.toClass()));
            if (type.isArray()) {
                collect(type.getComponentType(), seen, classes);
            }
            for (ResolvableType argument : type.getGenerics()) {
                collect(argument, seen, classes);
            }
        }
    }
}
