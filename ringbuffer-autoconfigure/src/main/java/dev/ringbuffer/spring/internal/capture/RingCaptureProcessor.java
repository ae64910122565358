package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.internal.annotation.AnnotatedMethods;
import dev.ringbuffer.spring.internal.annotation.Annotations;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Advises the beans that have {@code @RingCapture} methods. It runs after the auto-proxy creator, and before the
 * post-processors that hand a bean to a container, as that of {@code @KafkaListener} does. {@link InnermostCapture}
 * runs after them all.
 */
public final class RingCaptureProcessor extends AbstractBeanFactoryAwareAdvisingPostProcessor
        implements SmartInitializingSingleton {

    private record Recent(Class<?> type, Method method, Capture capture) {}

    private final AnnotatedMethods<RingCapture> methods = new AnnotatedMethods<>(RingCapture.class);

    /** By the target's class, and then by the method as the proxy presents it. */
    private final Map<Class<?>, Map<Method, Capture>> captures = new ConcurrentHashMap<>();

    /** In front of {@link #captures}, by the identity of the method object. Racy, which at worst repeats a look-up. */
    private final @Nullable Recent[] recent = new Recent[1024];

    /** By name, the proxies that a circular reference asked for before their beans were initialised. */
    private final Map<String, Object> earlyProxies = new ConcurrentHashMap<>();

    /** By name, the beans that such a proxy stands in for until {@link #finish}. */
    private final Map<String, Object> setAside = new ConcurrentHashMap<>();

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Expressions expressions;
    private volatile boolean started;

    public RingCaptureProcessor(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
        this.expressions = new Expressions(beans);
        this.advisor = new CaptureAdvisor(this::intercept);
        setOrder(LOWEST_PRECEDENCE - 1);
        setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        Object proxy = advise(bean, beanName);
        if (!methods.of(AnnotatedMethods.classOf(bean)).isEmpty()) {
            earlyProxies.put(beanName, proxy);
        }
        return proxy;
    }

    /** Later post-processors get an early proxy too, so that they advise that one, and hand that one to containers. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Object early = earlyProxies.get(beanName);
        if (early == null) {
            return advise(bean, beanName);
        }
        setAside.put(beanName, bean);
        return early;
    }

    /** After those: the container keeps to an early proxy only if it gets back the bean itself. */
    @SuppressWarnings("ReferenceEquality")
    Object finish(Object processed, String beanName) {
        Object bean = setAside.remove(beanName);
        if (earlyProxies.remove(beanName) != processed || bean == null) {
            return processed;
        }
        return AopUtils.isAopProxy(bean) ? advise(bean, beanName) : bean;
    }

    private Object advise(Object bean, String beanName) {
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

            return proxy;
        } catch (AopConfigException e) {
            if (Modifier.isFinal(type.getModifiers())) {
                throw methods.unreachable(
                        annotated.iterator().next(), "its class is final", AnnotatedMethods.howToOpen(type, "class"));
            }
            throw e;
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
        Capture outermost = null;
        for (RingCapture annotation : annotationsOf(invoked, userClass)) {
            outermost = create(userClass, method, annotation, outermost);
        }
        return Objects.requireNonNull(outermost);
    }

    private Capture create(Class<?> userClass, Method method, RingCapture annotation, @Nullable Capture earlier) {
        String user = methods.describe(method);
        ManagedRing ring = beans.getBean(RingRegistry.class)
                .require(Placeholders.resolve(environment, annotation.value(), user), user);
        Expressions.Scope scope = expressions.scopeOf(method, user + ", for ring '" + ring.name() + "',");
        EventWriter writer = new EventWriter(ring, user);
        EventMaker maker = new EventMaker(
                writer,
                userClass.getSimpleName() + "#" + method.getName(),
                annotation.on(),
                scope,
                scope.parse("condition", Placeholders.resolve(environment, annotation.condition(), user)),
                scope.parse("payload", Placeholders.resolve(environment, annotation.payload(), user)));
        Transactions transactions = Transactions.of(annotation.afterCommit(), beans, user);
        return new Capture(maker, writer, userClass, method, transactions, earlier);
    }

    private static List<RingCapture> annotationsOf(Method invoked, Class<?> type) {
        List<RingCapture> own = Annotations.on(AopUtils.getMostSpecificMethod(invoked, type), RingCapture.class);
        return own.isEmpty() ? Annotations.on(invoked, RingCapture.class) : own;
    }

    static final class CaptureAdvisor extends DefaultPointcutAdvisor {
        private CaptureAdvisor(MethodInterceptor advice) {
            super(new Matcher(), advice);
        }
    }

    private static final class Matcher extends StaticMethodMatcherPointcut {
        @Override
        public boolean matches(Method method, Class<?> type) {
            return !annotationsOf(method, type).isEmpty();
        }
    }
}
