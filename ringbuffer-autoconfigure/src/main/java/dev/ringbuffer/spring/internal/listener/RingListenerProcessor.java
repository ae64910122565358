package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.internal.annotation.AnnotatedMethods;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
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

    /** Where one annotation puts its method. The group is empty if it names none. */
    private record Place(ManagedRing ring, String group) {}

    private record Found(int order, Place place, String user, Consumer<ManagedRing> binding) {}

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
        beanFactory
                .getBean(RingRegistry.class)
                .all()
                .forEach(ring -> ring.bind(each -> each.groups().settle()));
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
        Map<Method, List<Place>> places = new LinkedHashMap<>();
        methods.of(type)
                .forEach((method, annotations) -> places.put(method, placesOf(annotations, methods.describe(method))));
        places.forEach((method, own) -> {
            String user = methods.describe(method);
            for (Place place : own) {
                ManagedRing ring = place.ring;
                if (!beanFactory.isSingleton(beanName)) {
                    throw ring.refuse(
                            user,
                            "is in the bean '%s', which is not a singleton".formatted(beanName),
                            "Move it to a singleton bean.");
                }
                ListenerMethod listener =
                        new ListenerMethod(ring, place.group, user, method, genericType(beanName, type));
                noteGenerics(ring, listener);
                List<Method> ofRing = places.keySet().stream()
                        .filter(other -> countIn(ring, places.getOrDefault(other, List.of())) > 0)
                        .toList();
                String name = ListenerNames.of(beanName, method, ofRing)
                        + (countIn(ring, own) > 1 && !place.group.isEmpty() ? "@" + place.group : "");
                found.add(new Found(
                        orderOf(method, bean, type),
                        place,
                        user,
                        listener.bind(name, bean, methods.reachable(method, bean))));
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

    private static long countIn(ManagedRing ring, List<Place> places) {
        return places.stream().filter(place -> place.ring.equals(ring)).count();
    }

    /** Each once, however it is spelled. */
    private List<Place> placesOf(List<RingListener> annotations, String user) {
        RingRegistry registry = beanFactory.getBean(RingRegistry.class);
        Map<Place, Place> places = new LinkedHashMap<>();
        for (RingListener annotation : annotations) {
            ManagedRing ring = registry.require(Placeholders.resolve(environment, annotation.value(), user), user);
            String group = Placeholders.resolve(environment, annotation.group(), user);
            String uniform = group.isEmpty() ? Groups.DEFAULT : RingNames.uniform(group);
            if (uniform.isEmpty() || group.chars().anyMatch(Character::isISOControl)) {
                throw ring.refuse(
                        user,
                        "has a group whose name has no letter or digit, or has a control character",
                        "Name it otherwise.");
            }
            places.putIfAbsent(new Place(ring, uniform), new Place(ring, group));
        }
        return List.copyOf(places.values());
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
        found.forEach(each -> each.place.ring.bind(ring -> ring.groups().expect(each.place.group, each.user)));
        found.forEach(each -> each.place.ring.bind(each.binding));
    }
}
