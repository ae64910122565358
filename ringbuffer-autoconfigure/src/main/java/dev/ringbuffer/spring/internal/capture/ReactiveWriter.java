package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.internal.Deferring;
import dev.ringbuffer.internal.sync.Daemons;
import dev.ringbuffer.spring.internal.config.TopKeys;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.ContextView;

/**
 * Writes one annotation's events from a reactive chain. A write that must wait, for room or for the disk, does so on a
 * thread of this class, in order of arrival. Reactor's own pool would not do: listeners may need it to make room.
 */
final class ReactiveWriter {

    private static final boolean HAS_SNAPSHOTS =
            ClassUtils.isPresent("io.micrometer.context.ContextSnapshot", ReactiveWriter.class.getClassLoader());

    /** Not Reactor's bounded pool, whose threads may be blocked on the very results that would queue behind them. */
    private static final Scheduler BLOCKABLE = Schedulers.fromExecutor(new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            1,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> Daemons.create("ringbuffer-resume", task)));

    private final EventWriter writer;

    /** Null if no write waits, or none can be handed to another thread. */
    private final @Nullable Deferring ring;

    private final boolean takesContext;
    private final ThreadPoolExecutor waiter;

    ReactiveWriter(EventWriter writer) {
        this.writer = writer;
        this.ring = writer.ring.ring() instanceof Deferring own && own.defers(writer.maxWait) ? own : null;
        TopKeys keys = writer.ring.settings().keys(TopKeys.class);
        this.takesContext = HAS_SNAPSHOTS && (keys.isPropagateContext() || keys.isObservationEnabled());
        String name = "ringbuffer-writer-" + writer.ring.name();
        this.waiter = new ThreadPoolExecutor(
                1, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> Daemons.create(name, task));
        waiter.allowCoreThreadTimeOut(true); // so nothing has to shut it down
    }

    /** If not, {@link #write} always returns an empty {@code Mono}. */
    boolean mayDelay() {
        return ring != null;
    }

    /**
     * Begins the write now, as a writer with this context. The result completes when the event is in the ring or
     * counted as rejected, and never fails. Cancelling it does not stop the write.
     */
    Mono<Void> write(Object event, ContextView context) {
        try (AutoCloseable unused = takesContext ? Snapshots.enter(context) : null) {
            if (ring == null) {
                writer.write(event);
                return Mono.empty();
            }
            Deferring.Step rest = ring.beginOffer(event, writer.maxWait);
            return rest == null ? Mono.empty() : elsewhere(rest);
        } catch (Throwable e) {
            writer.reject(e);
            return Mono.empty();
        }
    }

    /** Writes a published event when the transaction that is its {@code source} commits. False if that is none. */
    boolean holdForCommitOf(Object source, Object event) {
        ReactiveCommit commit = ReactiveCommit.ofSource(source);
        return commit != null && !commit.isDueElseHold(Mono.deferContextual(context -> write(event, context)));
    }

    /** The chain goes on where it may block if it could before, and never on the thread that other writes need. */
    private Mono<Void> elsewhere(Deferring.Step rest) {
        Scheduler back = Schedulers.isInNonBlockingThread() ? Schedulers.parallel() : BLOCKABLE;
        CompletableFuture<Void> written = new CompletableFuture<>();
        enqueue(rest, written);
        return Mono.fromFuture(written, true).publishOn(back).onErrorComplete();
    }

    /** A wait for a sync goes behind the waits for room, so that their writes share it. */
    private void enqueue(Deferring.Step step, CompletableFuture<Void> written) {
        AtomicBoolean claimed = new AtomicBoolean(); // an executor can fail to start a thread after it queued the task
        try {
            waiter.execute(() -> {
                if (!claimed.getAndSet(true)) {
                    take(step, written);
                }
            });
        } catch (Throwable e) {
            if (!claimed.getAndSet(true)) {
                if (step.withdraw()) {
                    writer.reject(e);
                }
                written.complete(null);
            }
        }
    }

    private void take(Deferring.Step step, CompletableFuture<Void> written) {
        try {
            Deferring.Step next = step.take();
            if (next != null) {
                enqueue(next, written);
                return;
            }
        } catch (Throwable e) {
            writer.reject(e);
        }
        written.complete(null);
    }

    /** Loaded only when context-propagation is there. */
    private static final class Snapshots {

        private static final ContextSnapshotFactory FACTORY =
                ContextSnapshotFactory.builder().build();

        private Snapshots() {}

        /** Sets the thread-locals that the context has values for, which is where a ring looks for them. */
        static AutoCloseable enter(ContextView context) {
            return FACTORY.setThreadLocalsFrom(context);
        }
    }
}
