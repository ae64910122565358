package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingWriter;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/** One annotation's way into its ring. It checks a class of event once, and not every event. */
final class EventWriter {

    private static final ClassValue<Boolean> IS_REACTIVE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return ReactiveTypes.isReactive(type);
        }
    };

    /** Made beforehand, since the failure may be that the heap is full. */
    @SuppressWarnings("UnnecessaryLambda")
    private static final Function<Throwable, String> WRITE_FAILED = error -> "The write failed.";

    final ManagedRing ring;

    /** The annotation, as errors describe it. */
    final String user;

    /** {@code capture.max-wait}. */
    final Duration maxWait;

    private final RingWriter writer;

    /**
     * For an event loop, which never waits for room. Null if no other thread would, or if there can be no such loop.
     */
    private final @Nullable RingWriter withoutWait;

    /** The last class that passed {@link #check}. Racy, which at worst repeats the check. */
    private @Nullable Class<?> approved;

    EventWriter(ManagedRing ring, String user) {
        this.ring = ring;
        this.user = user;
        this.maxWait = ring.settings().keys(CaptureKeys.class).getMaxWait();
        this.writer = ring.kind().writer(ring, user, maxWait);
        this.withoutWait =
                ReactiveTypes.HAS_REACTOR && !maxWait.isZero() ? ring.kind().writer(ring, user, Duration.ZERO) : null;
    }

    /** Fails if no value of the declared type can go into the ring. */
    void checkType(Class<?> declared) {
        writer.checkDeclared(declared);
    }

    /** Fails if the event cannot go into the ring. */
    void check(Object event) {
        Class<?> type = event.getClass();
        if (type != approved) {
            writer.checkActual(type);
            if (IS_REACTIVE.get(type)) {
                throw refuse(
                        "gave a publisher, which is no event",
                        "Declare it as the method's return type, so that its values are captured.");
            }
            approved = type;
        }
    }

    /** Writes an event that passed {@link #check}. */
    void write(Object event) {
        (withoutWait != null && Schedulers.isInNonBlockingThread() ? withoutWait : writer).write(event);
    }

    /** The same, for a caller that must not get its failure. */
    void writeOrReject(Object event) {
        try {
            write(event);
        } catch (Throwable e) {
            reject(e);
        }
    }

    /** Counts and logs an event that could not be written. */
    void reject(Throwable error) {
        reject(error, WRITE_FAILED);
    }

    /** Counts and logs an event that could not be made. {@code why} is for an error that does not say so itself. */
    void reject(Throwable error, Function<Throwable, String> why) {
        try {
            ring.reject(
                    user,
                    error instanceof RingConfigurationException refusal ? refusal::problem : () -> why.apply(error),
                    error);
        } catch (VirtualMachineError e) {
            // Even so, the method's own outcome stands.
        }
    }

    RingConfigurationException refuse(String problem, String fix) {
        return ring.refuse(user, problem, fix);
    }
}
