package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.internal.annotation.ReactiveResult;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * One {@code @RingCapture} around its method. Whatever goes wrong in it counts as a rejected event, and the call goes
 * on.
 */
final class Capture {

    private final EventMaker maker;
    private final EventWriter writer;

    /** Null without {@code afterCommit}. */
    private final @Nullable Transactions transactions;

    /** Whether the declared return type leaves room for a stage. */
    private final boolean mayBeAsync;

    /** Null unless the method's result is subscribed to. */
    private final @Nullable ReactiveCapture reactive;

    /** The method's annotation before this one, which goes inside it, and so writes first. */
    private final @Nullable Capture earlier;

    Capture(
            EventMaker maker,
            EventWriter writer,
            Class<?> beanClass,
            Method method,
            @Nullable Transactions transactions,
            @Nullable Capture earlier) {
        this.maker = maker;
        this.writer = writer;
        this.transactions = transactions;
        this.earlier = earlier;
        ReactiveResult result = ReactiveTypes.resultOf(method, beanClass, writer::refuse);
        this.reactive = result == null ? null : new ReactiveCapture(result, method, maker, writer, transactions);
        Class<?> declared = method.getReturnType();
        this.mayBeAsync =
                CompletionStage.class.isAssignableFrom(declared) || declared.isAssignableFrom(CompletableFuture.class);
        ResolvableType returned = ResolvableType.forMethodReturnType(method, beanClass);
        boolean async = mayBeAsync && returned.toClass() != Object.class;
        maker.check(result != null ? result.valueType() : (async ? returned.getGeneric(0) : returned).toClass());
    }

    @Nullable
    Object around(MethodInvocation invocation) throws Throwable {
        Call call = maker.begin(invocation.getArguments());
        Object result;
        try {
            result = earlier == null ? invocation.proceed() : earlier.around(invocation);
        } catch (Throwable error) {
            write(maker.eventOf(call, null, error), null);
            throw error;
        }
        if (reactive != null && result != null) {
            return reactive.around(result, invocation.getArguments());
        }
        if (mayBeAsync && result instanceof CompletionStage<?> stage) {
            whenComplete(call, stage);
        } else {
            write(maker.eventOf(call, result, null), null);
        }
        return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void whenComplete(@Nullable Call call, CompletionStage<?> stage) {
        Executor whenDue = Objects.requireNonNullElse(commit(), Runnable::run); // the caller's, not the completer's
        stage.whenComplete((value, error) -> write(
                maker.eventOf(
                        call,
                        value,
                        error instanceof CompletionException && error.getCause() != null ? error.getCause() : error),
                whenDue));
    }

    private void write(@Nullable Object event, @Nullable Executor whenDue) {
        if (event == null) {
            return;
        }
        try {
            Executor later = whenDue != null ? whenDue : commit();
            if (later == null) {
                writer.write(event);
            } else {
                later.execute(() -> writer.writeOrReject(event));
            }
        } catch (Throwable e) {
            writer.reject(e);
        }
    }

    /** Null if the event need not wait for one. */
    private @Nullable Executor commit() {
        return transactions == null ? null : transactions.ofThreadOrWarn();
    }
}
