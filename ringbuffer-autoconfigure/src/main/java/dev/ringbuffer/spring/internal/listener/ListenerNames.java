package dev.ringbuffer.spring.internal.listener;

import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names listeners, so that a dead letter finds its own again, also after a restart. */
final class ListenerNames {

    /** The shortest first. */
    private static final List<Function<Method, String>> FORMS = List.of(
            Method::getName,
            method -> withParameters(method, Class::getSimpleName),
            method -> withParameters(method, Class::getTypeName));

    private ListenerNames() {}

    /** {@code bean#method}, or {@code bean#method(Type)} if that is needed among the bean's listeners of one ring. */
    static String of(String bean, Method method, List<Method> ofRing) {
        return FORMS.stream()
                .filter(form -> ofRing.stream()
                                .map(form)
                                .filter(form.apply(method)::equals)
                                .count()
                        == 1)
                .map(form -> bean + "#" + form.apply(method))
                .findFirst()
                .orElseGet(() -> bean + "#" + method);
    }

    private static String withParameters(Method method, Function<Class<?>, String> name) {
        return Stream.of(method.getParameterTypes())
                .map(name)
                .collect(Collectors.joining(",", method.getName() + "(", ")"));
    }
}
