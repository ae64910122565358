package dev.ringbuffer.spring.internal.injection;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.ResolvableType;

/**
 * Gives an injection point that names a ring that ring, or an error. Left alone, Spring prefers a match of generics to a
 * match of names, so {@code Ring<Order> retriesRing} would silently get the one ring whose type is {@code Order}.
 */
public final class RingCandidateResolver extends ContextAnnotationAutowireCandidateResolver {

    private final DefaultListableBeanFactory beanFactory;
    private final AutowireCandidateResolver previous;

    private RingCandidateResolver(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
        this.previous = beanFactory.getAutowireCandidateResolver();
    }

    public static void install(ConfigurableListableBeanFactory factory) {
        if (factory instanceof DefaultListableBeanFactory beanFactory) {
            beanFactory.setAutowireCandidateResolver(new RingCandidateResolver(beanFactory));
        }
    }

    @Override
    public boolean isAutowireCandidate(BeanDefinitionHolder candidate, DependencyDescriptor point) {
        String named = beanNamedBy(point);
        return named == null
                ? previous.isAutowireCandidate(candidate, point)
                : candidate.getBeanName().equals(named);
    }

    private static boolean wantsOneRing(DependencyDescriptor point) {
        if (!NamedRing.class.isAssignableFrom(point.getDependencyType())) {
            return false;
        }
        java.lang.reflect.Field field = point.getField();
        org.springframework.core.MethodParameter parameter = point.getMethodParameter();
        Class<?> declared = field != null
                ? field.getType()
                : Objects.requireNonNull(parameter).getParameterType();
        return NamedRing.class.isAssignableFrom(declared)
                || declared == Optional.class
                || declared == ObjectProvider.class;
    }

    /** The ring bean that the point's qualifier names or, if it has none, its field or parameter. */
    private @Nullable String beanNamedBy(DependencyDescriptor point) {
        if (!wantsOneRing(point)) {
            return null;
        }
        String wanted = previous.hasQualifier(point) ? previous.getSuggestedName(point) : point.getDependencyName();
        if (wanted == null) {
            return null;
        }
        List<String> beans = Stream.of(beanFactory.getBeanNamesForType(NamedRing.class, true, false))
                .filter(bean -> !mayStandForAnotherKind(bean, point))
                .toList();
        String exact = beans.contains(wanted) ? wanted : null;
        String key = RingNames.uniform(wanted);
        return exact != null
                ? exact
                : Stream.of(key, key + "ring")
                        .flatMap(name -> beans.stream()
                                .filter(bean -> RingNames.uniform(bean).equals(name)))
                        .findFirst()
                        .orElse(null);
    }

    /** Keys that define no ring get a bean of the default kind, although they may be for a {@code @Bean} of another. */
    private boolean mayStandForAnotherKind(String bean, DependencyDescriptor point) {
        return beanFactory.containsBeanDefinition(bean)
                && beanFactory.getMergedBeanDefinition(bean).isFallback()
                && !beanFactory.isTypeMatch(bean, point.getDependencyType());
    }

    private void checkType(String beanName, DependencyDescriptor point) {
        if (!beanFactory.containsBeanDefinition(beanName)) {
            return;
        }
        BeanDefinition definition = beanFactory.getMergedBeanDefinition(beanName);
        AutowireCandidateQualifier qualifier =
                ((AbstractBeanDefinition) definition).getQualifier(Qualifier.class.getName());
        String ring = qualifier == null
                ? beanName
                : String.valueOf(qualifier.getAttribute(AutowireCandidateQualifier.VALUE_KEY));
        String user = "the injection point '%s' of %s"
                .formatted(
                        point.getDependencyName(),
                        point.getMember().getDeclaringClass().getName());
        ResolvableType actual = definition.getResolvableType();
        if (!beanFactory.isTypeMatch(beanName, point.getDependencyType())) {
            throw new RingConfigurationException(
                    "Ring '%s' is a %s, but %s is for a %s."
                            .formatted(
                                    ring,
                                    actual.toClass().getSimpleName(),
                                    user,
                                    point.getDependencyType().getSimpleName()),
                    "Declare it as a %s, or change the ring's properties."
                            .formatted(actual.toClass().getSimpleName()));
        }
        Class<?> held = actual.getGeneric(0).toClass();
        ResolvableType wanted = point.getResolvableType().getGeneric(0);
        boolean fits = wanted.getType() instanceof java.lang.reflect.WildcardType
                ? wanted.isAssignableFrom(held)
                : wanted.toClass() == Object.class || held.isAssignableFrom(wanted.toClass());
        if (held != Object.class && !fits) {
            throw ManagedRing.mismatch(ring, held, user, wanted.toClass());
        }
    }

    /** Spring asks this first for every injection point, also for one that has no candidate at all. */
    @Override
    public @Nullable Object getSuggestedValue(DependencyDescriptor point) {
        Object value = previous.getSuggestedValue(point);
        String named = value == null ? beanNamedBy(point) : null;
        if (named != null) {
            checkType(named, point);
        }
        return value;
    }

    @Override
    public @Nullable Object getLazyResolutionProxyIfNecessary(DependencyDescriptor point, @Nullable String beanName) {
        return previous.getLazyResolutionProxyIfNecessary(point, beanName);
    }

    @Override
    public boolean hasQualifier(DependencyDescriptor point) {
        return previous.hasQualifier(point);
    }

    /** A copied factory has other beans, so it gets a plain resolver until its own post-processor runs. */
    @Override
    public AutowireCandidateResolver cloneIfNecessary() {
        return previous.cloneIfNecessary();
    }
}
