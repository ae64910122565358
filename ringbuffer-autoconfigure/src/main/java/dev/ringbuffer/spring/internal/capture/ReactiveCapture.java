package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.internal.annotation.ReactiveResult;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** A {@link Capture} whose method has a {@link ReactiveResult}. Each subscription to that is a call of its own. */
final class ReactiveCapture {

    /**
     * What one subscription does with each value, and with its error. The result is that of a {@link ReactiveWriter}.
     */
    interface Signals {
        Mono<Void> capture(@Nullable Object value, @Nullable Throwable error);
    }

    private final ReactiveResult result;
    private final int parameters;
    private final EventMaker maker;
    private final EventWriter blocking;
    private final ReactiveWriter writer;
    private final @Nullable Transactions transactions;

    ReactiveCapture(
            ReactiveResult result,
            Method method,
            EventMaker maker,
            EventWriter writer,
            @Nullable Transactions transactions) {
        if (!result.canBeRemade()) {
            throw writer.refuse(
                    "returns a " + method.getReturnType().getSimpleName() + ", which cannot be wrapped",
                    "Declare it as a " + result.remadeType().getSimpleName() + ".");
        }
        this.result = result;
        this.parameters = ReactiveTypes.parameterCount(method);
        this.maker = maker;
        this.blocking = writer;
        this.writer = new ReactiveWriter(writer);
        this.transactions = transactions;
    }

    /** What the caller gets in place of what the method {@code returned}: the same signals, each after its write. */
    Object around(Object returned, @Nullable Object[] allArguments) {
        @Nullable Object[] arguments = Arrays.copyOf(allArguments, parameters);
        Commit.Share callers = transactions == null ? null : transactions.ofThread();
        if (result.isFlow()) {
            return CapturedFlow.of(returned, context -> new Subscription(arguments, context, callers)::capture);
        }
        Publisher<Object> source = result.toPublisher(returned);
        return result.fromPublisher(
                source instanceof Mono<Object> one
                        ? Mono.deferContextual(context -> new Subscription(arguments, context, callers).to(one))
                        : Flux.deferContextual(
                                context -> new Subscription(arguments, context, callers).to(Flux.from(source))));
    }

    private final class Subscription {

        private final @Nullable Call call;
        private final ContextView context;
        private final @Nullable ReactiveCommit commit;

        /**
         * Without a reactive one: the transaction of the subscriber's thread, or else the caller's, if it is still
         * open.
         */
        private final Commit.@Nullable Share threadsCommit;

        private volatile boolean cancelled;

        Subscription(@Nullable Object[] arguments, ContextView context, Commit.@Nullable Share callers) {
            this.call = maker.begin(arguments);
            this.context = context;
            this.commit = transactions == null ? null : ReactiveCommit.of(context);
            Commit.Share subscribers = transactions == null || commit != null ? null : transactions.ofThread();
            this.threadsCommit = subscribers != null || callers == null || callers.isOver() ? subscribers : callers;
        }

        /** One that completes empty is like a method that returns null. */
        Mono<Object> to(Mono<Object> source) {
            Mono<Object> captured = writer.mayDelay()
                    ? source.onErrorResume(this::afterItsWrite)
                            .delayUntil(value -> capture(value, null))
                            .switchIfEmpty(Mono.defer(() -> capture(null, null).cast(Object.class)))
                    : source.doOnSuccess(value -> captureNow(value, null)).doOnError(error -> captureNow(null, error));
            return captured.doOnCancel(() -> cancelled = true);
        }

        /**
         * To delay elements, it must ask for them one by one. Otherwise the subscriber's demand goes through as it is.
         */
        Flux<Object> to(Flux<Object> source) {
            Flux<Object> captured = writer.mayDelay()
                    ? source.concatMapDelayError(
                                    element -> Mono.just(element).delayUntil(any -> capture(element, null)), 0)
                            .onErrorResume(this::afterItsWrite)
                    : source.doOnNext(element -> captureNow(element, null)).doOnError(error -> captureNow(null, error));
            return captured.doOnCancel(() -> cancelled = true);
        }

        private Mono<Object> afterItsWrite(Throwable error) {
            return capture(null, error).then(Mono.error(error));
        }

        private void captureNow(@Nullable Object value, @Nullable Throwable error) {
            Mono<Void> unused = capture(value, error);
        }

        /** A source may answer a cancellation with an error, which is not the call's. */
        private Mono<Void> capture(@Nullable Object value, @Nullable Throwable error) {
            try {
                Object event = cancelled ? null : maker.eventOf(call == null ? null : call.again(), value, error);
                return event != null && isDue(event) ? writer.write(event, context) : Mono.empty();
            } catch (Throwable e) {
                blocking.reject(e);
                return Mono.empty();
            }
        }

        /** If not, a transaction has taken the event. */
        private boolean isDue(Object event) {
            if (commit != null) {
                return commit.isDueElseHold(Mono.defer(() -> writer.write(event, context)));
            }
            return threadsCommit == null || threadsCommit.isDueElseHold(() -> blocking.writeOrReject(event));
        }
    }
}
