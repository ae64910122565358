package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.DumpTrigger;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.FailureObserver;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Decides when rings are dumped: on request, when a listener of any ring gives up, and at shutdown. */
public final class FlightRecorder implements Feature, SmartInitializingSingleton, DisposableBean {

    /** How a request for a dump ended. */
    public enum Status {
        WRITTEN,
        TOO_SOON,
        FAILED
    }

    /**
     * The end of a request.
     *
     * @param status how it ended
     * @param file the dump, if it was written
     */
    public record Result(Status status, @Nullable Path file) {}

    private static final long PATIENCE_AT_EXIT_MILLIS = 10_000;

    private final Map<ManagedRing, Recorder> recorders = new ConcurrentHashMap<>();
    private final List<Recorder> onFailure = new CopyOnWriteArrayList<>();
    private final SimpleAsyncTaskExecutor background = new SimpleAsyncTaskExecutor("ringbuffer-dump-");
    private final RingRegistry registry;
    private final EventJson json;

    public FlightRecorder(RingRegistry registry, EventJson json) {
        this.registry = registry;
        this.json = json;
        background.setDaemon(true);
        background.setTaskTerminationTimeout(PATIENCE_AT_EXIT_MILLIS);
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry.attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        ring.groups()
                .watch(group -> group.observe(new FailureObserver() {
                    @Override
                    public void gaveUp(String listener, Throwable error) {
                        onFailure.forEach(FlightRecorder.this::atFailure);
                    }
                }));
        if (!canDump(ring)) {
            return Attachment.NONE;
        }
        Recorder recorder = recorderOf(ring);
        json.prepare();
        recorder.checkDirectory();
        ring.groups().watch(group -> group.observe(recorder));
        if (recorder.dumpsOn(DumpTrigger.FAILURE)) {
            onFailure.add(recorder);
        }
        return new Attachment() {
            @Override
            public void beforeDiscarding() {
                recorder.atShutdown();
            }

            @Override
            public void detach() {
                onFailure.remove(recorder);
                recorders.remove(ring);
            }
        };
    }

    public boolean canDump(ManagedRing ring) {
        return ring.settings().keys(DumpKeys.class).getDirectory() != null;
    }

    /** Made on demand, since a bean may ask for a dump while the context is starting. */
    private Recorder recorderOf(ManagedRing ring) {
        return recorders.computeIfAbsent(
                ring, any -> new Recorder(ring, ring.settings().keys(DumpKeys.class), json));
    }

    /**
     * Writes a dump on the calling thread.
     *
     * @throws IllegalStateException if the ring has no {@code dump.directory}
     */
    public Result dump(ManagedRing ring) {
        if (!canDump(ring)) {
            throw new IllegalStateException("Ring '%s' cannot be dumped: set %s"
                    .formatted(ring.name(), RingNames.property(ring.name(), "dump.directory")));
        }
        Recorder recorder = recorderOf(ring);
        if (!recorder.requests.tryAcquire()) {
            return new Result(Status.TOO_SOON, null);
        }
        Path file = recorder.write("request", List.of());
        return new Result(file == null ? Status.FAILED : Status.WRITTEN, file);
    }

    private void atFailure(Recorder recorder) {
        if (recorder.failures.tryAcquire() && background.isActive()) {
            background.execute(() -> recorder.write("failure", List.of()));
        }
    }

    @Override
    public void destroy() {
        background.close();
    }
}
