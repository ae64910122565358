package dev.ringbuffer.spring.internal.observation;

import io.micrometer.observation.Observation;
import io.micrometer.tracing.Link;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.TracingObservationHandler;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes the spans of listener calls, since Micrometer's own handlers know no links. A single event's span is a child of
 * its writer's, and a batch's is linked to its writers'.
 */
public final class RingSpans implements TracingObservationHandler<Observation.Context>, WritersTraces, Ordered {

    private final Supplier<Tracer> tracer;

    public RingSpans(BeanFactory beans) {
        this.tracer =
                SingletonSupplier.of(() -> beans.getBeanProvider(Tracer.class).getIfUnique(() -> Tracer.NOOP));
    }

    @Override
    public Supplier<@Nullable Object> source() {
        Tracer known = getTracer();
        return () -> {
            Span span = known.currentSpan(); // also one that is not sampled, so that its child is not either
            return span == null || span.equals(Span.NOOP) ? null : span.context();
        };
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
        return context instanceof CallContext && !getTracer().equals(Tracer.NOOP);
    }

    @Override
    public void onStart(Observation.Context context) {
        CallContext call = (CallContext) context;
        Span.Builder span = getTracer().spanBuilder().name(getSpanName(context)).kind(Span.Kind.CONSUMER);
        for (Object writer : call.writers) {
            span = call.batched ? span.addLink(new Link((TraceContext) writer)) : span.setParent((TraceContext) writer);
        }
        getTracingContext(context).setSpan(span.start());
    }

    @Override
    public void onStop(Observation.Context context) {
        Span span = getRequiredSpan(context);
        span.name(getSpanName(context));
        tagSpan(context, span);
        endSpan(context, span);
    }

    /** As it stands: Micrometer would put the ring's name into lower case. */
    @Override
    public String getSpanName(Observation.Context context) {
        return Objects.requireNonNullElse(context.getContextualName(), context.getName());
    }

    @Override
    public Tracer getTracer() {
        return tracer.get();
    }

    /** Of the tracing handlers, the first that supports a context gets it, and Boot's default one supports all. */
    @Override
    public int getOrder() {
        return 0;
    }
}
