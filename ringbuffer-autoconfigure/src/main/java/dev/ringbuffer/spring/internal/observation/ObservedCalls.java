package dev.ringbuffer.spring.internal.observation;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Interceptor;
import dev.ringbuffer.internal.feed.PartialFailure;
import dev.ringbuffer.spring.internal.logging.RateLimit;
import dev.ringbuffer.spring.internal.logging.Redacted;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Observes each try of one ring's listener calls, under the names of OpenTelemetry's messaging conventions. What an
 * observation's handler throws changes no event's fate.
 */
final class ObservedCalls implements Interceptor {

    /** The most that the OpenTelemetry SDK keeps by default. */
    private static final int MAX_LINKS = 128;

    private static final Log log = LogFactory.getLog(ObservedCalls.class);

    private final ObservationRegistry registry;
    private final String ring;
    private final @Nullable String group;
    private final String spanName;
    private final KeyValues common;
    private final RateLimit logLimit = RateLimit.forLogs();

    /** {@code group} is null unless the ring is a journal. */
    ObservedCalls(ObservationRegistry registry, String ring, @Nullable String group) {
        this.group = group;
        this.registry = registry;
        this.ring = ring;
        this.spanName = "process " + ring;
        this.common = KeyValues.of(
                "messaging.system", "ringbuffer",
                "messaging.operation.name", "process",
                "messaging.operation.type", "process",
                "messaging.destination.name", ring);
    }

    @Override
    public @Nullable Object around(String listener, boolean batched, List<Object> items, Call call) throws Throwable {
        Observation observation = Observation.NOOP;
        Observation.Scope scope = null;
        try {
            observation = create(listener, batched, items);
            scope = observation.start().openScope();
        } catch (Throwable e) {
            handlerFailed(e);
        }
        Throwable error = null;
        try {
            return call.proceed();
        } catch (Throwable e) {
            error = e instanceof PartialFailure partial ? partial.first() : e;
            throw e;
        } finally {
            stop(observation, scope, error);
        }
    }

    private Observation create(String listener, boolean batched, List<Object> items) {
        CallContext context = new CallContext(batched);
        for (int i = 0; i < items.size() && context.writers.size() < MAX_LINKS; i++) {
            if (items.get(i) instanceof Envelope envelope && envelope.context() instanceof Traced traced) {
                context.writers.add(traced.trace());
            }
        }
        Observation observation = Observation.createNotStarted("ringbuffer.process", () -> context, registry)
                .contextualName(spanName)
                .lowCardinalityKeyValues(common)
                .highCardinalityKeyValue("messaging.ringbuffer.listener", listener);
        if (group != null) { // on the span alone: the meters of all rings must have the same tags
            observation.highCardinalityKeyValue("messaging.consumer.group.name", group);
        }
        if (batched) {
            observation.highCardinalityKeyValue("messaging.batch.message_count", String.valueOf(items.size()));
        }
        return observation;
    }

    private void stop(Observation observation, Observation.@Nullable Scope scope, @Nullable Throwable error) {
        try {
            try (scope) {
                if (error != null) {
                    observation
                            .highCardinalityKeyValue(
                                    "error.type", error.getClass().getName())
                            .error(error);
                }
            } finally {
                observation.stop();
            }
        } catch (Throwable e) {
            handlerFailed(e);
        }
    }

    private void handlerFailed(Throwable error) {
        try {
            if (logLimit.tryAcquire()) {
                log.warn(
                        "Ring '%s': an observation handler failed. Events are delivered all the same".formatted(ring),
                        Redacted.unlessDebugging(log, error));
            }
        } catch (Throwable e) {
            // Without memory, it goes unlogged.
        }
    }
}
