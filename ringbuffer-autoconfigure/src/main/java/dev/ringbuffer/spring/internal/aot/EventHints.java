package dev.ringbuffer.spring.internal.aot;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.core.ResolvableType;

/**
 * Lets Jackson write and read events. Spring's registrar does that for a class and what its getters declare. This adds
 * what else an event may be or hold: subtypes, superclasses and fields.
 */
final class EventHints {

    private static final Log log = LogFactory.getLog(EventHints.class);

    /** Values that Jackson knows, and wrappers. Only their type arguments can be events. */
    private static final Pattern PLATFORM = Pattern.compile("(java|kotlinx?|reactor|org\\.reactivestreams)\\..*");

    private static final Pattern GETTER = Pattern.compile("(get|is).+");

    private final BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();
    private final Set<Class<?>> registered = new LinkedHashSet<>();
    private final ReflectionHints hints;
    private final ApplicationClasses application;

    EventHints(ReflectionHints hints, ApplicationClasses application) {
        this.hints = hints;
        this.application = application;
    }

    void register(Class<?> type) {
        if (!registered.add(type) || PLATFORM.matcher(type.getName()).matches()) {
            return;
        }
        try {
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                binding.registerReflectionHints(hints, owner);
                ResolvableType seen = ResolvableType.forClass(type).as(owner);
                Stream.of(seen.getGenerics()).flatMap(Generics::classesIn).forEach(this::register);
                propertiesOf(owner).flatMap(Generics::classesIn).forEach(this::register);
            }
            application.below(type).forEach(this::register);
        } catch (LinkageError | TypeNotPresentException e) {
            log.warn("%s may be in an event, but lacks hints for a native image: %s".formatted(type.getName(), e));
        }
    }

    /** Every class that an event may be or hold, so far. */
    List<Class<?>> classes() {
        return List.copyOf(registered);
    }

    /** The types of what Jackson may take for a property. */
    private static Stream<ResolvableType> propertiesOf(Class<?> owner) {
        Stream<Type> fields = Stream.of(owner.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .filter(field -> owner.isRecord()
                        || Modifier.isPublic(field.getModifiers())
                        || field.getAnnotations().length > 0)
                .map(Field::getGenericType);
        Stream<Type> getters = Stream.of(owner.getMethods())
                .filter(method -> !Modifier.isStatic(method.getModifiers()) && method.getParameterCount() == 0)
                .filter(method -> GETTER.matcher(method.getName()).matches())
                .map(Method::getGenericReturnType);
        return Stream.concat(fields, getters).map(ResolvableType::forType);
    }
}
