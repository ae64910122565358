package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.CapturedCall;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.ConstructorResolver;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.IndexAccessor;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.OperatorOverloader;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypeComparator;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.TypeLocator;
import org.springframework.expression.TypedValue;

/**
 * One call of a captured method, which is also the context of its expressions. All but the variables comes from one
 * shared context: a standard context for each call would cost several times as much as the whole capture.
 */
final class Call implements EvaluationContext {

    private final Expressions.Scope scope;
    private final String method;
    private final @Nullable Object[] arguments;
    private final Instant startedAt;
    private final long startNanos;
    private @Nullable Object result;
    private @Nullable Throwable error;
    private @Nullable CapturedCall captured;

    Call(Expressions.Scope scope, String method, @Nullable Object[] arguments, boolean timed) {
        this(scope, method, arguments, timed ? Instant.now() : Instant.EPOCH, timed ? System.nanoTime() : 0);
    }

    private Call(
            Expressions.Scope scope, String method, @Nullable Object[] arguments, Instant startedAt, long startNanos) {
        this.scope = scope;
        this.method = method;
        this.arguments = arguments;
        this.startedAt = startedAt;
        this.startNanos = startNanos;
    }

    /** The same call before its end, for one of its many results. */
    Call again() {
        return new Call(scope, method, arguments, startedAt, startNanos);
    }

    void end(@Nullable Object result, @Nullable Throwable error) {
        this.result = result;
        this.error = error;
    }

    @Nullable
    Object outcome() {
        return error != null ? error : result;
    }

    CapturedCall captured() {
        if (captured == null) {
            captured = new CapturedCall(
                    method,
                    Arrays.asList(arguments),
                    result,
                    error,
                    startedAt,
                    Duration.ofNanos(System.nanoTime() - startNanos));
        }
        return captured;
    }

    @Override
    public @Nullable Object lookupVariable(String name) {
        int slot = scope.slotOf(name);
        return switch (slot) {
            case Expressions.RESULT -> result;
            case Expressions.ERROR -> error;
            case Expressions.CALL -> captured();
            default -> arguments[slot];
        };
    }

    @Override
    public void setVariable(String name, @Nullable Object value) {
        throw new UnsupportedOperationException("The variables of a capture are read-only");
    }

    @Override
    public TypedValue getRootObject() {
        return TypedValue.NULL;
    }

    @Override
    public List<PropertyAccessor> getPropertyAccessors() {
        return scope.shared().getPropertyAccessors();
    }

    @Override
    public List<IndexAccessor> getIndexAccessors() {
        return scope.shared().getIndexAccessors();
    }

    @Override
    public List<ConstructorResolver> getConstructorResolvers() {
        return scope.shared().getConstructorResolvers();
    }

    @Override
    public List<MethodResolver> getMethodResolvers() {
        return scope.shared().getMethodResolvers();
    }

    @Override
    public @Nullable BeanResolver getBeanResolver() {
        return scope.shared().getBeanResolver();
    }

    @Override
    public TypeLocator getTypeLocator() {
        return scope.shared().getTypeLocator();
    }

    @Override
    public TypeConverter getTypeConverter() {
        return scope.shared().getTypeConverter();
    }

    @Override
    public TypeComparator getTypeComparator() {
        return scope.shared().getTypeComparator();
    }

    @Override
    public OperatorOverloader getOperatorOverloader() {
        return scope.shared().getOperatorOverloader();
    }
}
