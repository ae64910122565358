package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.spring.internal.annotation.ReactiveResult;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import org.reactivestreams.Publisher;
import org.springframework.core.CoroutinesUtils;
import reactor.core.publisher.Mono;

/** Calls a listener that has a {@link ReactiveResult}, and has its loop wait for that. Loaded only with Reactor. */
final class ReactiveCalls {

    private ReactiveCalls() {}

    /** The call of a {@code suspend} function, as one that returns a publisher. */
    static Listener.Handler suspending(Object bean, Method method) {
        return argument -> CoroutinesUtils.invokeSuspendingFunction(method, bean, new Object[] {argument});
    }

    /** Subscribes to what {@code call} returns. The loop's thread-locals, such as its span, go into the context. */
    static Listener.Handler awaiting(ReactiveResult result, Listener.Handler call) {
        boolean hasValue = !result.isMany() && result.valueType() != Void.class;
        return argument -> {
            Object returned = call.handle(argument);
            if (returned == null) {
                return null;
            }
            Publisher<Object> work = result.toPublisher(returned);
            Mono<?> outcome = hasValue ? Mono.from(work) : Mono.ignoreElements(work);
            CompletableFuture<?> future = outcome.contextCapture().toFuture();
            try {
                return ListenerMethod.await(future);
            } catch (InterruptedException e) {
                future.cancel(true); // a shutdown has given up on the event
                throw e;
            }
        };
    }
}
