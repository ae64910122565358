package dev.ringbuffer.spring.internal.annotation;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Mono;

/**
 * The result of a method whose work is done only when that result is subscribed to: a {@code Mono}, a {@code Flux}, or
 * another such type of Spring's {@link ReactiveAdapterRegistry}. Spring makes one of a {@code suspend} function too.
 * Loaded only when Reactor is there.
 */
public final class ReactiveResult {

    private final ReactiveAdapter adapter;
    private final Class<?> declared;
    private final Class<?> valueType;
    private final boolean many;

    ReactiveResult(ResolvableType returned, @Nullable ReactiveAdapter own, boolean suspends) {
        this.adapter = own == null || suspends ? Objects.requireNonNull(ReactiveTypes.adapterOf(Publisher.class)) : own;
        this.declared = suspends ? Publisher.class : returned.toClass();
        this.many = own != null && own.isMultiValue();
        Class<?> value = own == null
                ? returned.toClass()
                : own.isNoValue()
                        ? Void.class
                        : returned.as(own.getReactiveType()).getGeneric(0).toClass();
        this.valueType = value.getName().equals("kotlin.Unit") ? Void.class : value;
    }

    /** The class of the value or of the elements. {@code Void} if there are none. */
    public Class<?> valueType() {
        return valueType;
    }

    /** Whether it may have more than one value. */
    public boolean isMany() {
        return many;
    }

    /** Whether {@link #fromPublisher} gives the declared type, as it does not for a {@code StateFlow}, for instance. */
    public boolean canBeRemade() {
        return declared.isAssignableFrom(adapter.getReactiveType());
    }

    /** Whether the method returns a Kotlin {@code Flow}, and does not suspend. */
    public boolean isFlow() {
        return declared.getName().equals(ReactiveTypes.FLOW);
    }

    /** The type that {@link #fromPublisher} gives. */
    public Class<?> remadeType() {
        return adapter.getReactiveType();
    }

    /** A {@code Mono} or a {@code Flux} for what the method returned, or Spring made of its suspending call. */
    @SuppressWarnings("unchecked")
    public Publisher<Object> toPublisher(Object returned) {
        return returned instanceof Mono ? (Mono<Object>) returned : adapter.toPublisher(returned);
    }

    public Object fromPublisher(Publisher<?> publisher) {
        return adapter.fromPublisher(publisher);
    }
}
