package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.internal.annotation.AnnotatedMethods;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Advises the beans that have {@code @RingCapture} methods. It runs after the auto-proxy creator and appends its advice,
 * which makes capture innermost: inside the transaction, and on the thread of an {@code @Async} call.
 */
public final class RingCaptureProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor
        implements SmartInitializingSingleton {

    private record Recent(Class<?> type, Method method, Capture capture) {}

    private final AnnotatedMethods<RingCapture> methods = new AnnotatedMethods<>(RingCapture.class);

    /** By the target's class, and then by the method as the proxy presents it. */
    private final Map<Class<?>, Map<Method, Capture>> captures = new ConcurrentHashMap<>();

    /** In front of {@link #captures}, by the identity of the method object. Racy, which at worst repeats a look-up. */
    private final @Nullable Recent[] recent = new Recent[1024];

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Expressions expressions;
    private volatile boolean started;

    public RingCaptureProcessor(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
        this.expressions = new Expressions(beans);
        this.advisor = new DefaultPointcutAdvisor(new Pointcut(), (MethodInterceptor) this::intercept);
        setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        methods.checkInterfacesOf(bean);
        Class<?> type = AnnotatedMethods.classOf(bean);
        Set<Method> annotated = methods.of(type).keySet();
        if (annotated.isEmpty()) {
            return bean;
        }
        if (started) {
            check(type);
        }
        try {
            Object proxy = super.postProcessAfterInitialization(bean, beanName);
            annotated.forEach(method -> methods.reachable(method, proxy));
            forgetAdviceChains(proxy);
            return proxy;
        } catch (AopConfigException e) {
            if (Modifier.isFinal(type.getModifiers())) {
                throw methods.unreachable(
                        annotated.iterator().next(), "its class is final", "Remove final from the class.");
            }
            throw e;
        }
    }

    /**
     * Making a proxy fills its cache of advice chains under copies of its methods, which every call would then compare
     * field by field. A change of advice empties the cache, and calls fill it under the very objects that they look up.
     */
    private void forgetAdviceChains(Object proxy) {
        if (proxy instanceof Advised advised && !advised.isFrozen() && advisor != null) {
            advised.replaceAdvisor(advisor, advisor);
        }
    }

    /** Checks lazy beans too, without creating them. */
    @Override
    public void afterSingletonsInstantiated() {
        started = true;
        methods.inBeansOf(beans).values().forEach(this::check);
    }

    private void check(Class<?> type) {
        methods.of(type).keySet().forEach(method -> captureOf(type, method));
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object intercept(MethodInvocation invocation) throws Throwable {
        Class<?> type = Objects.requireNonNull(invocation.getThis()).getClass();
        Method method = invocation.getMethod();
        int slot = System.identityHashCode(method) & (recent.length - 1);
        Recent known = recent[slot];
        if (known == null || known.method != method || known.type != type) {
            known = new Recent(type, method, captureOf(type, method));
            recent[slot] = known;
        }
        return known.capture.around(invocation);
    }

    private Capture captureOf(Class<?> type, Method invoked) {
        Map<Method, Capture> ofType = captures.get(type);
        Capture known = ofType == null ? null : ofType.get(invoked);
        if (known != null) {
            return known;
        }
        Capture capture = create(type, invoked); // outside the map's lock, since it may create beans
        captures.computeIfAbsent(type, key -> new ConcurrentHashMap<>()).put(invoked, capture);
        return capture;
    }

    private Capture create(Class<?> type, Method invoked) {
        Class<?> userClass = ClassUtils.getUserClass(type);
        Method method = AopUtils.getMostSpecificMethod(invoked, userClass);
        RingCapture annotation = Objects.requireNonNull(annotationOf(invoked, userClass));
        String user = methods.describe(method);
        ManagedRing ring = beans.getBean(RingRegistry.class)
                .require(Placeholders.resolve(environment, annotation.value(), user), user);
        Expressions.Scope scope = expressions.scopeOf(method, user + ", for ring '" + ring.name() + "',");
        return new Capture(
                new EventWriter(ring, user),
                userClass,
                method,
                annotation,
                scope,
                scope.parse("condition", Placeholders.resolve(environment, annotation.condition(), user)),
                scope.parse("payload", Placeholders.resolve(environment, annotation.payload(), user)));
    }

    private static @Nullable RingCapture annotationOf(Method invoked, Class<?> type) {
        RingCapture own = AnnotatedElementUtils.findMergedAnnotation(
                AopUtils.getMostSpecificMethod(invoked, type), RingCapture.class);
        return own != null ? own : AnnotatedElementUtils.findMergedAnnotation(invoked, RingCapture.class);
    }

    private static final class Pointcut extends StaticMethodMatcherPointcut {
        @Override
        public boolean matches(Method method, Class<?> type) {
            return annotationOf(method, type) != null;
        }
    }
}
