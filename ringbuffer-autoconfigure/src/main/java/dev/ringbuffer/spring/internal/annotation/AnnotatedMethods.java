package dev.ringbuffer.spring.internal.annotation;

import dev.ringbuffer.spring.RingConfigurationException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** Finds the bean methods that carry one annotation, and checks that a proxy can reach them. */
public final class AnnotatedMethods<A extends Annotation> {

    private final Class<A> annotation;
    private final Map<Class<?>, Map<Method, List<A>>> cache = new ConcurrentHashMap<>();

    public AnnotatedMethods(Class<A> annotation) {
        this.annotation = annotation;
    }

    /** Sorted by name, since reflection promises no order. */
    public Map<Method, List<A>> of(Class<?> type) {
        return cache.computeIfAbsent(type, this::scan);
    }

    private Map<Method, List<A>> scan(Class<?> type) {
        if (!AnnotationUtils.isCandidateClass(type, annotation)) {
            return Map.of();
        }
        Map<Method, List<A>> methods =
                new TreeMap<>(Comparator.comparing(Method::getName).thenComparing(Method::toString));
        MethodIntrospector.MetadataLookup<List<A>> lookup = method -> {
            List<A> found = Annotations.on(method, annotation);
            return found.isEmpty() ? null : found;
        };
        try {
            methods.putAll(MethodIntrospector.selectMethods(type, lookup));
        } catch (IllegalStateException | LinkageError e) {
            if (!type.getName().startsWith("org.springframework.")) { // whose methods may name optional libraries
                throw e;
            }
        }
        methods.keySet().stream()
                .filter(method -> Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers()))
                .findFirst()
                .ifPresent(method -> {
                    throw unreachable(
                            method,
                            Modifier.isStatic(method.getModifiers()) ? "it is static" : "it is private",
                            "Make it a public instance method.");
                });
        return methods;
    }

    /** The class of every bean that has such a method, by bean name. Creates no bean. */
    public Map<String, Class<?>> inBeansOf(ConfigurableListableBeanFactory beanFactory) {
        Map<String, Class<?>> beans = new LinkedHashMap<>();
        for (String name : beanFactory.getBeanNamesForType(Object.class, true, false)) {
            Class<?> type = ScopedProxyUtils.isScopedTarget(name) ? null : classOf(beanFactory, name);
            if (type != null && !of(type).isEmpty()) {
                beans.put(name, type);
            }
        }
        return beans;
    }

    private static @Nullable Class<?> classOf(ConfigurableListableBeanFactory beanFactory, String name) {
        Object singleton = beanFactory.getSingleton(name);
        if (singleton != null && !(singleton instanceof org.springframework.beans.factory.FactoryBean)) {
            return classOf(singleton);
        }
        Class<?> type = AutoProxyUtils.determineTargetClass(beanFactory, name);
        return type == null ? null : ClassUtils.getUserClass(type);
    }

    /** Refuses the annotation on an interface that a proxy implements by itself, such as a Spring Data repository. */
    public void checkInterfacesOf(Object bean) {
        if (AopUtils.isJdkDynamicProxy(bean)) {
            Stream.of(bean.getClass().getInterfaces())
                    .filter(contract -> !contract.isAssignableFrom(classOf(bean)))
                    .flatMap(contract -> of(contract).keySet().stream())
                    .findFirst()
                    .ifPresent(method -> {
                        throw unreachable(
                                method,
                                "no class implements it",
                                "Move the annotation to a method of a service that calls it.");
                    });
        }
    }

    public static Class<?> classOf(Object bean) {
        return ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(bean));
    }

    /** The method to call on {@code bean}, which may be a proxy, so that the call reaches {@code method}. */
    public Method reachable(Method method, Object bean) {
        if (AopUtils.isCglibProxy(bean) && Modifier.isFinal(method.getModifiers())) {
            throw unreachable(method, "it is final", howToOpen(method.getDeclaringClass(), "method"));
        }
        if (!AopUtils.isJdkDynamicProxy(bean)) {
            return method;
        }
        for (Class<?> contract : bean.getClass().getInterfaces()) {
            for (Method declared : contract.getMethods()) {
                if (declared.getName().equals(method.getName())
                        && AopUtils.getMostSpecificMethod(declared, classOf(bean))
                                .equals(method)) {
                    return declared;
                }
            }
        }
        throw unreachable(
                method,
                "no interface of the bean's JDK proxy declares it",
                "Add it to one, or set spring.aop.proxy-target-class=true.");
    }

    /** The fix for a final class or method, which is {@code what}. Kotlin's are final without saying so. */
    public static String howToOpen(Class<?> type, String what) {
        return KotlinDetector.isKotlinType(type)
                ? "Declare the %s open, or use the kotlin-spring compiler plugin on a @Component.".formatted(what)
                : "Remove final from the %s.".formatted(what);
    }

    public RingConfigurationException unreachable(Method method, String reason, String fix) {
        Object ring = Annotations.on(method, annotation).stream()
                .findFirst()
                .map(AnnotationUtils::getValue)
                .orElse("?");
        return new RingConfigurationException(
                "%s, for ring '%s', cannot be reached by a proxy: %s.".formatted(describe(method), ring, reason), fix);
    }

    /** Such as {@code @RingListener on com.acme.OrderWriter#save}. */
    public String describe(Method method) {
        return "@%s on %s#%s"
                .formatted(
                        annotation.getSimpleName(), method.getDeclaringClass().getName(), method.getName());
    }
}
