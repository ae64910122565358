package dev.ringbuffer.spring.support;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.FailureHandler;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingConfigurationException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A ring of the application, with its settings, its drain loops and its log. */
public final class ManagedRing {

    private static final DrainStats NEVER_DRAINED =
            new DrainStats(DrainStats.State.STOPPED, 0, 0, 0, 0, Duration.ZERO, 0, null);

    private final String name;
    private final NamedRing ring;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final RingSettings settings;
    private final Class<?> type;
    private final RingLog log;

    /** What listeners had in hand when a shutdown timed out. Kept only for a dump. */
    private final List<Object> unfinished = new CopyOnWriteArrayList<>();

    private volatile Consumer<List<Object>> beforeDiscarding = inHand -> {};

    /** Null for a ring that did not come from a builder. */
    private final @Nullable Drainer drainer;

    ManagedRing(String name, NamedRing ring, RingSettings settings, Class<?> type, RingRegistry registry) {
        this.name = name;
        this.ring = ring;
        this.settings = settings;
        this.type = type;
        this.log = new RingLog(name);
        Object target = Objects.requireNonNullElse(
                org.springframework.aop.framework.AopProxyUtils.getSingletonTarget(ring), ring);
        FailureHandler failures = new ListenerFailures(
                name,
                settings.deadLetter(),
                log,
                registry,
                settings.dump() == null ? events -> {} : unfinished::addAll);
        this.drainer =
                !isMock() && target instanceof Source source ? new Drainer(source, settings.drain(), failures) : null;
        if (drainer != null && !settings.autoStart()) {
            drainer.pause();
        }
    }

    public String name() {
        return name;
    }

    /** A test's mock gets what is captured, but has no listeners and no counts. */
    public boolean isMock() {
        return ring.name() == null;
    }

    public NamedRing ring() {
        return ring;
    }

    public RingSettings settings() {
        return settings;
    }

    /** The class of the events; {@code Object} if any will do. */
    public Class<?> type() {
        return type;
    }

    public boolean isDrainable() {
        return drainer != null;
    }

    public Drainer drainer() {
        if (drainer == null) {
            throw new RingConfigurationException(
                    "Ring '%s' is a %s, which cannot have listeners."
                            .formatted(name(), ring.getClass().getName()),
                    "Create it with its builder.");
        }
        return drainer;
    }

    public boolean hasListeners() {
        return drainer != null && drainer.hasListeners();
    }

    public DrainStats drainStats() {
        return drainer == null ? NEVER_DRAINED : drainer.stats();
    }

    /** Whether a value declared as {@code other} can ever be one of this ring's events. */
    public boolean mayHold(Class<?> other) {
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(other);
        return type.isAssignableFrom(boxed)
                || boxed.isAssignableFrom(type)
                || mayImplement(boxed, type)
                || mayImplement(type, boxed);
    }

    private static boolean mayImplement(Class<?> type, Class<?> contract) {
        return contract.isInterface() && type.isInterface() && !contract.isSealed() && !type.isSealed();
    }

    /** The error for a {@code user} of this ring, such as an annotation. {@code problem} is what that user does. */
    public RingConfigurationException refuse(String user, String problem, String fix) {
        return new RingConfigurationException("%s, for ring '%s', %s.".formatted(user, name(), problem), fix);
    }

    /** The error for a {@code user} whose {@code other} type does not go with this ring's. */
    public RingConfigurationException mismatch(String user, Class<?> other) {
        if (ring instanceof RecordRing) {
            return refuse(
                    user,
                    "is for " + other.getTypeName() + ", but the ring holds records",
                    "Use byte[] or ByteBuffer.");
        }
        return mismatch(name(), type, user, other);
    }

    public static RingConfigurationException mismatch(String ring, Class<?> type, String user, Class<?> other) {
        return new RingConfigurationException(
                "Ring '%s' holds %s, but %s is for %s.".formatted(ring, type.getTypeName(), user, other.getTypeName()),
                "Use %s there, or change %s.".formatted(type.getSimpleName(), RingNames.property(ring, "type")));
    }

    /** Logs what was lost since the last report, unless that was a moment ago. */
    public void reportLoss() {
        log.report(Loss.of(ring.stats(), drainStats()), hasListeners(), false);
    }

    /** Has {@code saver} called at shutdown with the events left in hand, while the ring still has the rest. */
    public void beforeDiscarding(Consumer<List<Object>> saver) {
        beforeDiscarding = saver;
    }

    /** Closes the ring, discards what its listeners left, and logs all that is still unreported, once. */
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        if (!(ring instanceof RequestRing)) { // which discards as it closes
            ring.close();
        }
        beforeDiscarding.accept(unfinished);
        ring.close();
        if (hasListeners()) {
            ring.clear();
        }
        log.report(Loss.of(ring.stats(), drainStats()), hasListeners(), true);
    }
}
