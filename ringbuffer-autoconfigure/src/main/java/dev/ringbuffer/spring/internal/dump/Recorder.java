package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.DumpTrigger;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.logging.RateLimit;
import dev.ringbuffer.spring.internal.registry.FailureObserver;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Writes one ring's dumps. Writers are never involved: a dump reads copies. */
final class Recorder implements FailureObserver {

    private static final Log log = LogFactory.getLog(Recorder.class);

    // Requests and failures have a limit each, so that a storm of failures cannot lock the operator out.
    final RateLimit requests;
    final RateLimit failures;

    private final ManagedRing ring;
    private final EventJson json;
    private final Path path;
    private final Set<DumpTrigger> triggers;
    private final DumpDirectory directory;

    /** What listeners had in hand when a shutdown timed out, and the replays that found this ring full then. */
    private final List<Object> unfinished = Collections.synchronizedList(new ArrayList<>());

    Recorder(ManagedRing ring, DumpKeys keys, EventJson json) {
        this.ring = ring;
        this.json = json;
        this.path = Path.of(Objects.requireNonNull(keys.getDirectory())).toAbsolutePath();
        this.triggers = Set.copyOf(keys.getOn());
        this.directory = new DumpDirectory(path, ring.name(), keys.getKeep());
        this.requests = new RateLimit(keys.getMinInterval());
        this.failures = new RateLimit(keys.getMinInterval());
    }

    boolean dumpsOn(DumpTrigger trigger) {
        return triggers.contains(trigger);
    }

    /** Says so early, but lets the application start: the disk may merely be full. */
    void checkDirectory() {
        try {
            Files.createDirectories(path);
        } catch (IOException e) {
            log.error("Ring '%s' cannot use its dump.directory: %s".formatted(ring.name(), e));
        }
    }

    @Override
    public void abandoned(List<Object> events) {
        unfinished.addAll(events);
    }

    void atShutdown() {
        boolean undrained = !unfinished.isEmpty()
                || (ring.owesDelivery()
                        && !ring.isDurable()
                        && (ring.ring().stats().size() > 0 || ring.drainStats().inFlight() > 0));
        if (undrained || dumpsOn(DumpTrigger.SHUTDOWN)) {
            write("shutdown", List.copyOf(unfinished));
        }
    }

    /** Returns the file, or null if it could not be written, which is logged. */
    @Nullable
    Path write(String cause, List<Object> inHand) {
        try {
            Instant now = Instant.now();
            Path file = directory.write(now, out -> DumpFormat.write(ring, cause, now, inHand, json, out));
            log.info("Ring '%s' was dumped to %s".formatted(ring.name(), file));
            return file;
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
            String why = e instanceof IOException ? e.toString() : e.getClass().getName();
            log.error("Ring '%s' could not be dumped to %s: %s".formatted(ring.name(), path, why));
            return null;
        }
    }
}
