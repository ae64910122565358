package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.internal.annotation.AnnotatedMethods;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.Order;
import org.springframework.core.annotation.OrderUtils;
import org.springframework.core.env.Environment;

/** Binds every {@code @RingListener} method to its ring, creating lazy beans that have one. */
public final class RingListenerProcessor implements BeanPostProcessor, SmartInitializingSingleton {

    private record Found(int order, ManagedRing ring, Consumer<ManagedRing> binding) {}

    private final AnnotatedMethods<RingListener> methods = new AnnotatedMethods<>(RingListener.class);
    private final Set<String> bound = ConcurrentHashMap.newKeySet();
    private final Map<ManagedRing, List<TypeArguments>> generics = new ConcurrentHashMap<>();
    private final ConfigurableListableBeanFactory beanFactory;
    private final Environment environment;
    private volatile boolean started;

    public RingListenerProcessor(ConfigurableListableBeanFactory beanFactory, Environment environment) {
        this.beanFactory = beanFactory;
        this.environment = environment;
    }

    @Override
    public void afterSingletonsInstantiated() {
        List<Found> found = new ArrayList<>();
        for (Map<String, Class<?>> beans = unbound();
                !beans.isEmpty();
                beans = unbound()) { // a lazy bean may bring more
            beans.forEach((name, type) -> found.addAll(find(name, beanFactory.getBean(name), type)));
        }
        started = true;
        bind(found);
    }

    private Map<String, Class<?>> unbound() {
        Map<String, Class<?>> beans = methods.inBeansOf(beanFactory);
        beans.keySet().removeAll(bound);
        return beans;
    }

    /** A lazy bean that is declared by an interface shows its listeners only when it is created. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        methods.checkInterfacesOf(bean);
        if (started
                && !bound.contains(name)
                && beanFactory.containsBeanDefinition(name)
                && !ScopedProxyUtils.isScopedTarget(name)) {
            Class<?> type = AnnotatedMethods.classOf(bean);
            if (!methods.of(type).isEmpty()) {
                bind(find(name, bean, type));
            }
        }
        return bean;
    }

    private List<Found> find(String beanName, Object bean, Class<?> type) {
        bound.add(beanName);
        List<Found> found = new ArrayList<>();
        Map<Method, List<ManagedRing>> rings = new LinkedHashMap<>();
        methods.of(type)
                .forEach((method, annotations) -> rings.put(method, ringsOf(annotations, methods.describe(method))));
        rings.forEach((method, own) -> {
            String user = methods.describe(method);
            for (ManagedRing ring : own) {
                if (!beanFactory.isSingleton(beanName)) {
                    throw ring.refuse(
                            user,
                            "is in the bean '%s', which is not a singleton".formatted(beanName),
                            "Move it to a singleton bean.");
                }
                ListenerMethod listener = new ListenerMethod(ring, user, method, genericType(beanName, type));
                noteGenerics(ring, listener);
                List<Method> ofRing = rings.keySet().stream()
                        .filter(other -> rings.getOrDefault(other, List.of()).contains(ring))
                        .toList();
                String name = ListenerNames.of(beanName, method, ofRing);
                found.add(new Found(
                        orderOf(method, bean, type), ring, listener.bind(name, bean, methods.reachable(method, bean))));
            }
        });
        return found;
    }

    /** With the type arguments that its {@code @Bean} method gives it. */
    private ResolvableType genericType(String beanName, Class<?> type) {
        ResolvableType declared = beanFactory.containsBeanDefinition(beanName)
                ? beanFactory.getMergedBeanDefinition(beanName).getResolvableType()
                : ResolvableType.NONE;
        return declared.resolve() == type ? declared : ResolvableType.forClass(type);
    }

    private List<ManagedRing> ringsOf(List<RingListener> annotations, String user) {
        RingRegistry registry = beanFactory.getBean(RingRegistry.class);
        return annotations.stream()
                .map(annotation -> registry.require(Placeholders.resolve(environment, annotation.value(), user), user))
                .distinct()
                .toList();
    }

    private void noteGenerics(ManagedRing ring, ListenerMethod listener) {
        TypeArguments filter = listener.typeArguments();
        if (filter != null) {
            List<TypeArguments> others = generics.computeIfAbsent(ring, any -> new CopyOnWriteArrayList<>());
            others.forEach(other -> filter.tellApartFrom(other, ring));
            others.add(filter);
        }
    }

    private static int orderOf(Method method, Object bean, Class<?> type) {
        Order order = AnnotatedElementUtils.findMergedAnnotation(method, Order.class);
        if (order != null) {
            return order.value();
        }
        return bean instanceof Ordered ordered
                ? ordered.getOrder()
                : OrderUtils.getOrder(type, Ordered.LOWEST_PRECEDENCE);
    }

    private void bind(List<Found> found) {
        found.sort(Comparator.comparingInt(Found::order));
        found.forEach(each -> each.ring().bind(each.binding()));
    }
}
