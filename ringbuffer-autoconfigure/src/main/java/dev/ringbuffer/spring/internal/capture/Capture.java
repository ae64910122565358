package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingCapture.On;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.annotation.Publishers;
import dev.ringbuffer.spring.internal.logging.RateLimit;
import dev.ringbuffer.spring.internal.logging.Redacted;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.expression.Expression;
import org.springframework.util.ClassUtils;

/** The advice around one {@code @RingCapture} method. Whatever goes wrong in it is logged, and the call goes on. */
final class Capture {

    private static final Log log = LogFactory.getLog(Capture.class);

    private final EventWriter writer;
    private final String methodName;
    private final On on;
    private final boolean afterCommit;
    private final Expressions.Scope scope;
    private final @Nullable Expression condition;
    private final @Nullable Expression payload;
    private final boolean capturesCall;

    /** Whether the clock is read, which costs more than the rest of a capture. */
    private final boolean timed;

    /** False if the event is just what the call returned or threw. */
    private final boolean needsCall;

    /** Whether the declared return type leaves room for a stage. */
    private final boolean mayBeAsync;

    private final RateLimit failureLog = RateLimit.forLogs();
    private final AtomicLong failures = new AtomicLong();

    Capture(
            EventWriter writer,
            Class<?> beanClass,
            Method method,
            RingCapture annotation,
            Expressions.Scope scope,
            @Nullable Expression condition,
            @Nullable Expression payload) {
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
            result = invocation.proceed();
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
            logFailure(e);
        }
    }

    private void writeLater(Object event) {
        try {
            writer.write(event);
        } catch (RuntimeException e) {
            logFailure(e);
        }
    }

    private @Nullable Object eventOf(Call call, @Nullable Object result, @Nullable Throwable error) {
        call.end(result, error);
        if (condition != null && !Boolean.TRUE.equals(condition.getValue(call, Boolean.class))) {
            return null;
        }
        if (payload != null) {
            return payload.getValue(call);
        }
        return capturesCall ? call.captured() : call.outcome();
    }

    private void logFailure(Throwable error) {
        failures.incrementAndGet();
        if (failureLog.tryAcquire()) {
            String why = error instanceof RingConfigurationException refusal
                    ? refusal.problem()
                    : Expressions.explain(error) + " The expressions are " + scope.sources() + ".";
            log.warn(
                    "%s made no event for ring '%s' in %s calls. %s"
                            .formatted(writer.user, writer.ring.name(), failures.getAndSet(0), why),
                    Redacted.unlessDebugging(log, error));
        }
    }
}
