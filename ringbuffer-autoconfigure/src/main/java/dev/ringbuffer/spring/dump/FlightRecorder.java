package dev.ringbuffer.spring.dump;

import dev.ringbuffer.spring.DumpTrigger;
import dev.ringbuffer.spring.support.Dumps;
import dev.ringbuffer.spring.support.EventJson;
import dev.ringbuffer.spring.support.ManagedRing;
import dev.ringbuffer.spring.support.RateLimit;
import dev.ringbuffer.spring.support.RingNames;
import dev.ringbuffer.spring.support.RingRegistry;
import dev.ringbuffer.spring.support.RingSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Decides when rings are dumped. Writers are never involved: a dump reads a snapshot. */
public final class FlightRecorder implements Dumps, SmartInitializingSingleton, DisposableBean {

    private static final Log log = LogFactory.getLog(FlightRecorder.class);
    private static final long PATIENCE_AT_EXIT_MILLIS = 10_000;

    /** Requests and failures have a limit each, so that a storm of failures cannot lock the operator out. */
    private record Recorder(
            ManagedRing ring,
            RingSettings.Dump settings,
            DumpDirectory directory,
            RateLimit requests,
            RateLimit failures) {}

    private final Map<ManagedRing, Recorder> recorders = new ConcurrentHashMap<>();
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
        for (ManagedRing ring : registry.all()) {
            Recorder recorder = recorderOf(ring);
            if (recorder != null) {
                json.prepare();
                checkDirectory(recorder);
                ring.beforeDiscarding(inHand -> atShutdown(recorder, inHand));
                if (recorder.settings.on().contains(DumpTrigger.FAILURE)) {
                    registry.onGiveUp(() -> atFailure(recorder));
                }
            }
        }
    }

    private @Nullable Recorder recorderOf(ManagedRing ring) {
        RingSettings.Dump settings = ring.settings().dump();
        return settings == null
                ? null
                : recorders.computeIfAbsent(
                        ring,
                        any -> new Recorder(
                                ring,
                                settings,
                                new DumpDirectory(settings.directory(), ring.name(), settings.keep()),
                                new RateLimit(settings.minInterval()),
                                new RateLimit(settings.minInterval())));
    }

    /** Says so early, but lets the application start: the disk may merely be full. */
    private static void checkDirectory(Recorder recorder) {
        try {
            Files.createDirectories(recorder.settings.directory());
        } catch (IOException e) {
            log.error("Ring '%s' cannot use its dump.directory: %s".formatted(recorder.ring.name(), e));
        }
    }

    @Override
    public Result dump(ManagedRing ring) {
        Recorder recorder = recorderOf(ring);
        if (recorder == null) {
            throw new IllegalStateException("Ring '%s' cannot be dumped: set %s"
                    .formatted(ring.name(), RingNames.property(ring.name(), "dump.directory")));
        }
        return recorder.requests.tryAcquire()
                ? write(recorder, "request", List.of())
                : new Result(Status.TOO_SOON, null);
    }

    private void atFailure(Recorder recorder) {
        if (recorder.failures.tryAcquire() && background.isActive()) {
            background.execute(() -> write(recorder, "failure", List.of()));
        }
    }

    private void atShutdown(Recorder recorder, List<Object> inHand) {
        boolean undrained = !inHand.isEmpty()
                || (recorder.ring.hasListeners() && recorder.ring.ring().stats().size() > 0);
        if (undrained || recorder.settings.on().contains(DumpTrigger.SHUTDOWN)) {
            write(recorder, "shutdown", inHand);
        }
    }

    private Result write(Recorder recorder, String cause, List<Object> inHand) {
        ManagedRing ring = recorder.ring;
        try {
            Instant now = Instant.now();
            Path file = recorder.directory.write(now, DumpFormat.lines(ring, cause, now, inHand, json));
            log.info("Ring '%s' was dumped to %s".formatted(ring.name(), file));
            return new Result(Status.WRITTEN, file);
        } catch (IOException | RuntimeException e) {
            String why = e instanceof IOException ? e.toString() : e.getClass().getName();
            log.error("Ring '%s' could not be dumped to %s: %s"
                    .formatted(ring.name(), recorder.settings.directory(), why));
            return new Result(Status.FAILED, null);
        }
    }

    @Override
    public void destroy() {
        background.close();
    }
}
