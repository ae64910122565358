package dev.ringbuffer.spring.internal.annotation;

import java.lang.reflect.Method;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Finds the methods that have a {@link ReactiveResult}, whichever libraries the application has. */
public final class ReactiveTypes {

    public static final boolean HAS_REACTOR = isPresent("reactor.core.publisher.Mono");

    private static final boolean HAS_COROUTINES =
            isPresent("kotlinx.coroutines.reactor.MonoKt") && isPresent("kotlin.reflect.full.KClasses");

    static final String FLOW = "kotlinx.coroutines.flow.Flow";

    /** The registry does not know these if the library that adapts them is missing. */
    private static final List<Class<?>> CONTRACTS = Stream.of(
                    "org.reactivestreams.Publisher", "java.util.concurrent.Flow$Publisher", FLOW)
            .filter(ReactiveTypes::isPresent)
            .<Class<?>>map(name -> ClassUtils.resolveClassName(name, ReactiveTypes.class.getClassLoader()))
            .toList();

    private static final String ADD_COROUTINES =
            "Add kotlinx-coroutines-reactor and kotlin-reflect to the application.";

    private ReactiveTypes() {}

    /** Null if the method has no such result. {@code refusal} makes an error of a problem and its fix. */
    public static @Nullable ReactiveResult resultOf(
            Method method, Class<?> beanClass, BiFunction<String, String, RuntimeException> refusal) {
        boolean suspends = KotlinDetector.isSuspendingFunction(method);
        if (suspends && !HAS_COROUTINES) {
            throw refusal.apply("is a suspend function, which Spring cannot follow here", ADD_COROUTINES);
        }
        ResolvableType returned = ResolvableType.forMethodReturnType(method, beanClass);
        Class<?> type = returned.toClass();
        if (!suspends && !isReactive(type)) {
            return null;
        }
        if (suspends && isReactive(type) && !type.getName().equals(FLOW)) { // which Spring's proxies would break
            throw refusal.apply(
                    "is a suspend function that returns a " + type.getSimpleName(),
                    "Remove suspend, or await the value.");
        }
        ReactiveAdapter own = adapterOf(type);
        if (!HAS_REACTOR || (own == null && !suspends)) {
            throw refusal.apply(
                    "returns a " + type.getSimpleName() + ", which Spring cannot subscribe to here",
                    type.getName().startsWith("kotlinx.") ? ADD_COROUTINES : "Add reactor-core to the application.");
        }
        return new ReactiveResult(returned, own, suspends);
    }

    /** Whether a value of this class does nothing until it is subscribed to. */
    public static boolean isReactive(Class<?> type) {
        return CONTRACTS.stream().anyMatch(contract -> contract.isAssignableFrom(type)) || adapterOf(type) != null;
    }

    /** Without those types whose work is under way already. */
    static @Nullable ReactiveAdapter adapterOf(Class<?> type) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type);
        return adapter == null
                        || !adapter.getDescriptor().isDeferred()
                        || adapter.getReactiveType().getName().equals("kotlinx.coroutines.Deferred")
                ? null
                : adapter;
    }

    /** The method's parameters, without the continuation of a {@code suspend} function. */
    public static int parameterCount(Method method) {
        return method.getParameterCount() - (KotlinDetector.isSuspendingFunction(method) ? 1 : 0);
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, ReactiveTypes.class.getClassLoader());
    }
}
