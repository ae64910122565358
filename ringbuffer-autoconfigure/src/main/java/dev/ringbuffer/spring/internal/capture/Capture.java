package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingCapture.On;
import dev.ringbuffer.spring.internal.annotation.Publishers;
import dev.ringbuffer.spring.internal.expression.HotExpression;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * One {@code @RingCapture} around its method. Whatever goes wrong in it counts as a rejected event, and the call goes
 * on.
 */
final class Capture {

    private final EventWriter writer;
    private final String methodName;
    private final On on;
    private final boolean afterCommit;
    private final Expressions.Scope scope;
    private final @Nullable HotExpression condition;
    private final @Nullable HotExpression payload;
    private final boolean capturesCall;

    /** Whether the clock is read, which costs more than the rest of a capture. */
    private final boolean timed;

    /** False if the event is just what the call returned or threw. */
    private final boolean needsCall;

    /** Whether the declared return type leaves room for a stage. */
    private final boolean mayBeAsync;

    /** The method's annotation before this one, which goes inside it, and so writes first. */
    private final @Nullable Capture earlier;

    Capture(
            EventWriter writer,
            Class<?> beanClass,
            Method method,
            RingCapture annotation,
            Expressions.Scope scope,
            @Nullable HotExpression condition,
            @Nullable HotExpression payload,
            @Nullable Capture earlier) {
        this.earlier = earlier;
        this.writer = writer;
        this.methodName = beanClass.getSimpleName() + "#" + method.getName();
        this.on = annotation.on();
        this.afterCommit = annotation.afterCommit() && Transactions.AVAILABLE;
        this.scope = scope;
        this.condition = condition;
        this.payload = payload;
        this.capturesCall = payload == null && writer.ring.type() == CapturedCall.class;
        this.timed = capturesCall || scope.usesCall();
        this.needsCall = capturesCall || condition != null || payload != null;
        Class<?> returned = method.getReturnType();
        this.mayBeAsync =
                CompletionStage.class.isAssignableFrom(returned) || returned.isAssignableFrom(CompletableFuture.class);
        check(ResolvableType.forMethodReturnType(method, beanClass));
    }

    private void check(ResolvableType returned) {
        if (Publishers.isPublisher(returned.toClass())) {
            throw writer.refuse(
                    "returns a " + returned.toClass().getSimpleName()
                            + ", which has emitted nothing when the method ends",
                    "Offer to the ring in doOnNext instead.");
        }
        if (payload != null || capturesCall) {
            return;
        }
        boolean async = mayBeAsync && returned.toClass() != Object.class;
        Class<?> result = ClassUtils.resolvePrimitiveIfNecessary((async ? returned.getGeneric(0) : returned).toClass());
        if (on != On.THROW && (result == Void.class || result == void.class)) {
            throw writer.refuse(
                    "returns void, so there is nothing to capture",
                    "Give it a payload expression, or set the ring's type to " + CapturedCall.class.getName() + ".");
        }
        if (on != On.THROW) {
            writer.checkType(result);
        }
        if (on != On.RETURN) {
            writer.checkType(Throwable.class);
        }
    }

    @Nullable
    Object around(MethodInvocation invocation) throws Throwable {
        Call call = needsCall ? new Call(scope, methodName, invocation.getArguments(), timed) : null;
        Object result;
        try {
            result = earlier == null ? invocation.proceed() : earlier.around(invocation);
        } catch (Throwable error) {
            ended(call, null, error, null);
            throw error;
        }
        if (mayBeAsync && result instanceof CompletionStage<?> stage) {
            whenComplete(call, stage);
        } else {
            ended(call, result, null, null);
        }
        return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void whenComplete(@Nullable Call call, CompletionStage<?> stage) {
        Executor whenDue =
                afterCommit ? Transactions.afterCommit() : Runnable::run; // the caller's, not the completer's
        stage.whenComplete((value, error) -> ended(
                call,
                value,
                error instanceof CompletionException && error.getCause() != null ? error.getCause() : error,
                whenDue));
    }

    private void ended(
            @Nullable Call call, @Nullable Object result, @Nullable Throwable error, @Nullable Executor whenDue) {
        if (on == (error == null ? On.THROW : On.RETURN)) {
            return;
        }
        try {
            Object event = call != null ? eventOf(call, result, error) : error != null ? error : result;
            if (event == null) {
                return;
            }
            writer.check(event);
            if (whenDue == null && !afterCommit) {
                writer.write(event);
            } else {
                (whenDue != null ? whenDue : Transactions.afterCommit()).execute(() -> writeLater(event));
            }
        } catch (Throwable e) {
            reject(e);
        }
    }

    private void writeLater(Object event) {
        try {
            writer.write(event);
        } catch (RuntimeException e) {
            reject(e);
        }
    }

    private @Nullable Object eventOf(Call call, @Nullable Object result, @Nullable Throwable error) {
        call.end(result, error);
        if (condition != null && !Boolean.TRUE.equals(condition.getValue(call, Boolean.class))) {
            return null;
        }
        if (payload != null) {
            return payload.getValue(call, null);
        }
        return capturesCall ? call.captured() : call.outcome();
    }

    private void reject(Throwable error) {
        try {
            writer.reject(error, () -> Expressions.explain(error) + " The expressions are " + scope.sources() + ".");
        } catch (VirtualMachineError e) {
            // Even so, the method's own outcome stands.
        }
    }
}
