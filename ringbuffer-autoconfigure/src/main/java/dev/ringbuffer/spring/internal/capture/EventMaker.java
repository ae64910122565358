package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.RingCapture.On;
import dev.ringbuffer.spring.internal.expression.HotExpression;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** What event one {@code @RingCapture} makes of a call. Whatever goes wrong in that counts as a rejected event. */
final class EventMaker {

    private final EventWriter writer;
    private final String methodName;
    private final On on;
    private final Expressions.Scope scope;
    private final @Nullable HotExpression condition;
    private final @Nullable HotExpression payload;
    private final boolean capturesCall;

    /** Whether the clock is read, which costs more than the rest of a capture. */
    private final boolean timed;

    /** False if the event is just what the call returned or threw. */
    private final boolean needsCall;

    /** Made beforehand, since the failure may be that the heap is full. */
    private final Function<Throwable, String> why;

    EventMaker(
            EventWriter writer,
            String methodName,
            On on,
            Expressions.Scope scope,
            @Nullable HotExpression condition,
            @Nullable HotExpression payload) {
        this.writer = writer;
        this.methodName = methodName;
        this.on = on;
        this.scope = scope;
        this.condition = condition;
        this.payload = payload;
        this.capturesCall = payload == null && writer.ring.type() == CapturedCall.class;
        this.timed = capturesCall || scope.usesCall();
        this.needsCall = capturesCall || condition != null || payload != null;
        this.why = error -> Expressions.explain(error) + " The expressions are " + scope.sources() + ".";
    }

    /** Fails if a method whose results are declared as {@code result} can give the ring no event. */
    void check(Class<?> result) {
        if (payload != null || capturesCall) {
            return;
        }
        if (on != On.THROW && (result == Void.class || result == void.class)) {
            throw writer.refuse(
                    "returns void, so there is nothing to capture",
                    "Give it a payload expression, or set the ring's type to " + CapturedCall.class.getName() + ".");
        }
        if (on != On.THROW) {
            writer.checkType(ClassUtils.resolvePrimitiveIfNecessary(result));
        }
        if (on != On.RETURN) {
            writer.checkType(Throwable.class);
        }
    }

    /** A call that begins now. Null if the event needs none. */
    @Nullable
    Call begin(@Nullable Object[] arguments) {
        return needsCall ? new Call(scope, methodName, arguments, timed) : null;
    }

    /** The event for this end of a call, fit for the ring. Null if there is none. Never throws. */
    @Nullable
    Object eventOf(@Nullable Call call, @Nullable Object result, @Nullable Throwable error) {
        if (on == (error == null ? On.THROW : On.RETURN)) {
            return null;
        }
        try {
            Object event = call != null ? evaluate(call, result, error) : error != null ? error : result;
            if (event != null) {
                writer.check(event);
            }
            return event;
        } catch (Throwable e) {
            writer.reject(e, why);
            return null;
        }
    }

    private @Nullable Object evaluate(Call call, @Nullable Object result, @Nullable Throwable error) {
        call.end(result, error);
        if (condition != null && !Boolean.TRUE.equals(condition.getValue(call, Boolean.class))) {
            return null;
        }
        if (payload != null) {
            return payload.getValue(call, null);
        }
        return capturesCall ? call.captured() : call.outcome();
    }
}
