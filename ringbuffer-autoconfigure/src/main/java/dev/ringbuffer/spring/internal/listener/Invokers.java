package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.drain.Listener;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Turns a method of one parameter into something that calls it on a bean, and lets whatever it throws through. */
final class Invokers {

    private static final MethodType ERASED = MethodType.methodType(Object.class, Object.class);

    private Invokers() {}

    static Listener.Handler of(Object bean, Method method) throws IllegalAccessException {
        try {
            return methodReference(bean, method);
        } catch (Throwable e) { // the class is of another loader or module, or this is a native image
            return methodHandle(bean, method);
        }
    }

    /** What {@code bean::method} compiles to. The JIT can inline it, unlike a handle that is held in a field. */
    @SuppressWarnings("unchecked")
    static Listener.Handler methodReference(Object bean, Method method) throws Throwable {
        MethodHandles.Lookup owner = MethodHandles.privateLookupIn(method.getDeclaringClass(), MethodHandles.lookup());
        boolean returns = method.getReturnType() != void.class;
        MethodType erased = returns ? ERASED : ERASED.changeReturnType(void.class);
        Object reference = LambdaMetafactory.metafactory(
                        owner,
                        returns ? "apply" : "accept",
                        MethodType.methodType(returns ? Function.class : Consumer.class, method.getDeclaringClass()),
                        erased,
                        owner.unreflect(method),
                        erased.changeParameterType(
                                0, ClassUtils.resolvePrimitiveIfNecessary(method.getParameterTypes()[0])))
                .getTarget()
                .invoke(bean);
        if (returns) {
            return ((Function<Object, Object>) reference)::apply;
        }
        Consumer<Object> consumer = (Consumer<Object>) reference;
        return argument -> {
            consumer.accept(argument);
            return null;
        };
    }

    static Listener.Handler methodHandle(Object bean, Method method) throws IllegalAccessException {
        ReflectionUtils.makeAccessible(method);
        MethodHandle handle = MethodHandles.lookup()
                .unreflect(method)
                .asFixedArity()
                .bindTo(bean)
                .asType(ERASED);
        return argument -> (Object) handle.invokeExact(argument);
    }
}
