package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.Mode;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.internal.Checks;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The keys that stand directly under a ring's name. */
public class TopKeys implements KeySection {

    /** How the ring is read, and what it does when full. */
    private Mode mode = Mode.PRODUCER_CONSUMER;

    /** Whether a full mpmc ring rejects the new event (the default) or overwrites the oldest. */
    private @Nullable WhenFull whenFull;

    /** Exact number of events that fit, up to 67108864. */
    private int capacity = 4096;

    /** Class of the events, checked at start-up against listeners, captures and injection points. */
    private @Nullable Class<?> type;

    /**
     * SpEL expression for an event's key, with the event as its root. A new event replaces the waiting one of its key.
     */
    private @Nullable String conflateBy;

    /** Whether a single-event listener runs in its writer's MDC and trace context. */
    private boolean propagateContext;

    /** Whether each listener call is a Micrometer Observation, whose span follows from the writer's trace. */
    private boolean observationEnabled;

    /** Whether the Actuator endpoint shows the events themselves. */
    private boolean exposeEvents;

    public Mode getMode() {
        return mode;
    }

    public void setMode(Mode mode) {
        this.mode = mode;
    }

    public @Nullable WhenFull getWhenFull() {
        return whenFull;
    }

    public void setWhenFull(@Nullable WhenFull whenFull) {
        this.whenFull = whenFull;
    }

    public int getCapacity() {
        return capacity;
    }

    public void setCapacity(int capacity) {
        this.capacity = capacity;
    }

    public @Nullable Class<?> getType() {
        return type;
    }

    public void setType(@Nullable Class<?> type) {
        this.type = type;
    }

    public @Nullable String getConflateBy() {
        return conflateBy;
    }

    public void setConflateBy(@Nullable String conflateBy) {
        this.conflateBy = conflateBy;
    }

    public boolean isPropagateContext() {
        return propagateContext;
    }

    public void setPropagateContext(boolean propagateContext) {
        this.propagateContext = propagateContext;
    }

    public boolean isObservationEnabled() {
        return observationEnabled;
    }

    public void setObservationEnabled(boolean observationEnabled) {
        this.observationEnabled = observationEnabled;
    }

    public boolean isExposeEvents() {
        return exposeEvents;
    }

    public void setExposeEvents(boolean exposeEvents) {
        this.exposeEvents = exposeEvents;
    }

    @Override
    public boolean definesRing(String key) {
        return !key.equals("expose-events");
    }

    @Override
    public void check(KeyChecks checks) {
        checks.range("capacity", capacity, 1, Checks.MAX_CAPACITY);
        WhenFull implied = mode == Mode.OVERWRITE ? WhenFull.OVERWRITE : WhenFull.REJECT;
        if (mode != Mode.MPMC && whenFull != implied) {
            checks.forbid(
                    "when-full",
                    "contradicts mode " + mode.label(),
                    "Remove it, or use mode mpmc, which has the choice.");
        }
        checks.keyExpression("conflate-by", conflateBy);
        checks.that(
                "conflate-by",
                mode != Mode.OVERWRITE && choiceWhenFull().orElse(WhenFull.REJECT) == WhenFull.REJECT,
                "contradicts a mode that overwrites the oldest event, which could be another key's last",
                "Use mode producer-consumer, or mpmc with when-full reject. Conflation itself replaces old events.");
        checks.that(
                "consumer.order-by",
                conflateBy == null
                        || conflateBy.equals(
                                checks.ring.keys(ConsumerKeys.class).getOrderBy()),
                "contradicts conflate-by, which keeps the order of its own key",
                "Remove it.");
    }

    /** Only an MPMC ring has the choice. */
    Optional<WhenFull> choiceWhenFull() {
        return Optional.ofNullable(whenFull).filter(any -> mode == Mode.MPMC);
    }

    /** {@code Object} if any will do. */
    Class<?> eventType() {
        return ClassUtils.resolvePrimitiveIfNecessary(Objects.requireNonNullElse(type, Object.class));
    }
}
