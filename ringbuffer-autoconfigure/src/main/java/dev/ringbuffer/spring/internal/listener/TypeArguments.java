package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.spring.internal.registry.EventTypes;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.lang.reflect.Modifier;
import java.lang.reflect.WildcardType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.ResolvableTypeProvider;

/**
 * Passes the events whose type arguments fit a listener's, as in {@code Changed<String>}. An event shows them through its
 * class or as a {@link ResolvableTypeProvider}. One that does not is passed, unless that could be the wrong listener.
 */
final class TypeArguments implements Predicate<Object> {

    /** In falling order of certainty that an event fits. */
    private enum Fit {
        YES,
        UNKNOWN,
        NO
    }

    private final ResolvableType declared;
    private final Class<?> raw;
    private final String user;
    private final Map<Class<?>, Fit> byClass = new ConcurrentHashMap<>();
    private volatile boolean hasRival;

    private TypeArguments(ResolvableType declared, String user) {
        this.raw = declared.toClass();
        this.declared = declared.as(raw);
        this.user = user;
    }

    /** Null if any type arguments will do. */
    static @Nullable TypeArguments of(ResolvableType declared, String user) {
        return Stream.of(declared.getGenerics()).allMatch(TypeArguments::takesAnything)
                ? null
                : new TypeArguments(declared, user);
    }

    private static boolean takesAnything(ResolvableType argument) {
        return argument.toClass() == Object.class
                || (argument.getType() instanceof WildcardType wildcard && wildcard.getLowerBounds().length > 0);
    }

    /** Notes another listener of the ring, and fails if the two want different events that can never be told apart. */
    void tellApartFrom(TypeArguments other, ManagedRing ring) {
        if (raw != other.raw || fit(declared, other.declared) != Fit.NO || fit(other.declared, declared) != Fit.NO) {
            return;
        }
        if (Modifier.isFinal(raw.getModifiers()) && !ResolvableTypeProvider.class.isAssignableFrom(raw)) {
            throw ring.refuse(
                    user,
                    "is for %s, and %s is for %s, but at run time a %s does not know its type arguments"
                            .formatted(declared, other.user, other.declared, raw.getSimpleName()),
                    "Have %s implement ResolvableTypeProvider, or give each kind of event its own class or ring."
                            .formatted(raw.getSimpleName()));
        }
        hasRival = true;
        other.hasRival = true;
    }

    @Override
    public boolean test(Object event) {
        Fit fit = event instanceof ResolvableTypeProvider provider ? fitOf(provider) : fitOf(event.getClass());
        return fit == Fit.YES || (fit == Fit.UNKNOWN && !hasRival);
    }

    private Fit fitOf(ResolvableTypeProvider event) {
        try {
            return fit(declared, ResolvableType.forInstance(event));
        } catch (RuntimeException e) {
            return Fit.UNKNOWN;
        }
    }

    private Fit fitOf(Class<?> type) {
        Fit known = byClass.get(type);
        return known != null
                ? known
                : byClass.computeIfAbsent(type, any -> fit(declared, ResolvableType.forClass(type)));
    }

    private static Fit fit(ResolvableType wanted, ResolvableType actual) {
        return fit(wanted, actual, 8); // a bound may name its own variable
    }

    /** A listener only reads an event, so a subtype of an argument fits too. */
    private static Fit fit(ResolvableType wanted, ResolvableType actual, int depth) {
        if (takesAnything(wanted) || depth == 0) {
            return Fit.YES;
        }
        if (!wanted.toClass().isAssignableFrom(actual.toClass())) {
            return EventTypes.mayOverlap(wanted.toClass(), actual.toClass()) ? Fit.UNKNOWN : Fit.NO;
        }
        ResolvableType seen = actual.as(wanted.toClass());
        ResolvableType[] arguments = wanted.getGenerics();
        Fit worst = Fit.YES;
        for (int i = 0; i < arguments.length; i++) {
            Fit fit = fit(arguments[i], seen.getGeneric(i), depth - 1);
            worst = fit.compareTo(worst) > 0 ? fit : worst;
        }
        return worst;
    }
}
