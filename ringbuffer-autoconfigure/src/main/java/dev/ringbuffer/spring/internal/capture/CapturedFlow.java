package dev.ringbuffer.spring.internal.capture;

import java.util.function.Function;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowCollector;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import kotlinx.coroutines.reactor.ReactorContext;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * A Kotlin flow that captures what passes through it. It does not go through a {@code Flux} and back: that would run
 * the source ahead of its collector, outside its coroutine context, and on for a while after a cancellation has rolled
 * its transaction back. Loaded only with Kotlin's coroutines.
 */
final class CapturedFlow implements Flow<Object> {

    private final Flow<Object> source;
    private final Function<ContextView, ReactiveCapture.Signals> subscriptions;

    private CapturedFlow(Flow<Object> source, Function<ContextView, ReactiveCapture.Signals> subscriptions) {
        this.source = source;
        this.subscriptions = subscriptions;
    }

    @SuppressWarnings("unchecked")
    static Object of(Object flow, Function<ContextView, ReactiveCapture.Signals> subscriptions) {
        return new CapturedFlow((Flow<Object>) flow, subscriptions);
    }

    /** Each function here is a suspending one, whose last act is to call another. */
    @Override
    public @Nullable Object collect(FlowCollector<? super Object> collector, Continuation<? super Unit> continuation) {
        ReactorContext reactor = continuation.getContext().get(ReactorContext.Key);
        ReactiveCapture.Signals signals = subscriptions.apply(reactor == null ? Context.empty() : reactor.getContext());
        // A retry that declines stands in for catch, which Java cannot name. It sees only the source's own errors.
        Flow<Object> withErrors = FlowKt.retry(
                source,
                1,
                (error, next) ->
                        MonoKt.awaitSingleOrNull(signals.capture(null, error).thenReturn(false), next));
        return FlowKt.onEach(
                        withErrors,
                        (element, next) -> MonoKt.awaitSingleOrNull(
                                signals.capture(element, null).thenReturn(Unit.INSTANCE), next))
                .collect(collector, continuation);
    }
}
