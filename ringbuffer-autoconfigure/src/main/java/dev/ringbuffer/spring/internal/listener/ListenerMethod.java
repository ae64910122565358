package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.annotation.ReactiveResult;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.scheduling.annotation.Async;
import org.springframework.util.ClassUtils;

/** Reads a listener method's signature, checks it against the ring, and makes the call. */
final class ListenerMethod {

    private static final Log log = LogFactory.getLog(ListenerMethod.class);

    private final ManagedRing ring;
    private final String group;
    private final String user;
    private final Method method;
    private final boolean batched;
    private final Class<?> eventType;
    private final @Nullable TypeArguments typeArguments;
    private final @Nullable ReactiveResult reactive;

    /** {@code group} is empty if the annotation names none. */
    ListenerMethod(ManagedRing ring, String group, String user, Method method, ResolvableType bean) {
        this.ring = ring;
        this.group = group;
        this.user = user;
        this.method = method;
        int parameters = ReactiveTypes.parameterCount(method);
        if (parameters != 1) {
            throw refuse("has " + parameters + " parameters", "Give it one: the event, a List of events or a Batch.");
        }
        this.reactive = ReactiveTypes.resultOf(method, bean.toClass(), this::refuse);
        if (KotlinDetector.isSuspendingFunction(method) && method.getName().contains("-")) { // as Kotlin names those
            throw refuse("suspends, and takes or returns a value class", "Use a data class, or the plain value.");
        }
        if (reactive != null && reactive.isMany()) {
            ring.kind().checkManyResults(ring, user);
        }
        ResolvableType parameter =
                ResolvableType.forType(method.getGenericParameterTypes()[0], bean.as(method.getDeclaringClass()));
        Class<?> declared = parameter.toClass();
        Class<?> element = parameter.getGeneric(0).toClass();
        boolean listLike = Iterable.class.isAssignableFrom(declared) && declared.isAssignableFrom(Batch.class);
        boolean eventsAreLists = declared.isAssignableFrom(ring.type()) && !ring.mayHold(element);
        this.batched = listLike && !eventsAreLists;
        this.eventType = ClassUtils.resolvePrimitiveIfNecessary(batched ? element : declared);
        this.typeArguments = TypeArguments.of(batched ? parameter.getGeneric(0) : parameter, user);
        if (!ring.kind().canTake(ring, eventType)) {
            throw ring.mismatch(user, eventType);
        }
        ring.checkKeyFits(group, user, eventType);
        if (!isAsync()
                && (AnnotatedElementUtils.hasAnnotation(method, Async.class)
                        || AnnotatedElementUtils.hasAnnotation(bean.toClass(), Async.class))) {
            log.warn(
                    "%s, for ring '%s', is @Async and returns no future, so its events count as handled before they are. Remove @Async, or return a CompletableFuture."
                            .formatted(user, ring.name()));
        }
        if (batched) {
            ResolvableType returned = ResolvableType.forMethodReturnType(method, bean.toClass());
            Class<?> result =
                    reactive != null ? reactive.valueType() : (isAsync() ? returned.getGeneric(0) : returned).toClass();
            ring.kind().checkBatchResult(ring, user, result);
        }
    }

    /** Null if the class of an event decides whether it fits. */
    @Nullable
    TypeArguments typeArguments() {
        return typeArguments;
    }

    /** {@code invocable} is this method as the bean's proxy has it. The result adds the listener to a ring. */
    Consumer<ManagedRing> bind(String name, Object bean, Method invocable) {
        Listener.Handler call = invoker(bean, invocable);

        Listener.Handler handler = reactive != null
                ? ReactiveCalls.awaiting(reactive, call)
                : isAsync() ? argument -> await(call.handle(argument)) : call;
        return target -> {
            if (!target.isMock()) {
                Group own = target.groups().openExpected(group);
                if (isAsync() || reactive != null) {
                    own.markAsAwaitingTasks();
                }
                target.listen(own, target.kind().listener(name, eventType, typeArguments, batched, handler));
            }
        };
    }

    private boolean isAsync() {
        Class<?> returned = method.getReturnType();
        return CompletionStage.class.isAssignableFrom(returned) || Future.class.isAssignableFrom(returned);
    }

    private Listener.Handler invoker(Object bean, Method invocable) {
        if (KotlinDetector.isSuspendingFunction(method)) {
            return ReactiveCalls.suspending(bean, invocable);
        }
        try {
            return Invokers.of(bean, invocable);
        } catch (IllegalAccessException e) {
            throw refuse("is not accessible", "Make it public, in a public class.");
        }
    }

    /** An event is not handled until its asynchronous work is. */
    static @Nullable Object await(@Nullable Object work) throws Throwable {
        Future<?> future = work instanceof CompletionStage<?> stage ? stage.toCompletableFuture() : (Future<?>) work;
        try {
            return future == null ? null : future.get();
        } catch (ExecutionException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }

    private RingConfigurationException refuse(String problem, String fix) {
        return ring.refuse(user, problem, fix);
    }
}
