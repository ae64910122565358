package dev.ringbuffer.spring.internal.aot;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.internal.annotation.AnnotatedMethods;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;

/** What the bean definitions tell of events, before any bean exists. */
final class Declarations {

    private final AnnotatedMethods<RingListener> listeners = new AnnotatedMethods<>(RingListener.class);
    private final AnnotatedMethods<RingCapture> captures = new AnnotatedMethods<>(RingCapture.class);
    private final ConfigurableListableBeanFactory beans;

    Declarations(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** A capture's parameters count, for a payload, a {@code CapturedCall} or the result of a suspending function. */
    Stream<Class<?>> eventClasses() {
        Stream<ResolvableType> ofRings = Stream.of(beans.getBeanNamesForType(NamedRing.class, true, false))
                .map(name -> declaredType(name).getGeneric(0));
        return Stream.of(ofRings, signaturesOf(listeners), signaturesOf(captures))
                .flatMap(types -> types)
                .flatMap(Generics::classesIn);
    }

    Stream<RingCapture> captures() {
        return captures.inBeansOf(beans).values().stream()
                .flatMap(type -> captures.of(type).values().stream())
                .flatMap(List::stream);
    }

    private Stream<ResolvableType> signaturesOf(AnnotatedMethods<? extends Annotation> methods) {
        return methods.inBeansOf(beans).entrySet().stream().flatMap(bean -> {
            ResolvableType declared = declaredType(bean.getKey());
            ResolvableType owner =
                    declared.resolve() == bean.getValue() ? declared : ResolvableType.forClass(bean.getValue());
            return methods.of(bean.getValue()).keySet().stream().flatMap(method -> signatureOf(method, owner));
        });
    }

    private static Stream<ResolvableType> signatureOf(Method method, ResolvableType owner) {
        return Stream.concat(Stream.of(method.getGenericParameterTypes()), Stream.of(method.getGenericReturnType()))
                .map(type -> ResolvableType.forType(type, owner.as(method.getDeclaringClass())));
    }

    /** With the type arguments that a {@code @Bean} method gives it. */
    private ResolvableType declaredType(String bean) {
        return beans.containsBeanDefinition(bean)
                ? beans.getMergedBeanDefinition(bean).getResolvableType()
                : ResolvableType.NONE;
    }
}
