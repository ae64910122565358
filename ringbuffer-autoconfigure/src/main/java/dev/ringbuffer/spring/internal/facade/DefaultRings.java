package dev.ringbuffer.spring.internal.facade;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.internal.sync.Waiters;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.ConsumerStats;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.deadletter.Replay;
import dev.ringbuffer.spring.internal.deadletter.Skip;
import dev.ringbuffer.spring.internal.dump.FlightRecorder;
import dev.ringbuffer.spring.internal.registry.CreatedRings;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.springframework.util.ClassUtils;

/** The {@link Rings} bean. */
public final class DefaultRings implements Rings {

    private final RingRegistry registry;
    private final FlightRecorder recorder;
    private final CreatedRings created;
    private final AtomicInteger listeners = new AtomicInteger();

    public DefaultRings(RingRegistry registry, FlightRecorder recorder, CreatedRings created) {
        this.created = created;
        this.registry = registry;
        this.recorder = recorder;
    }

    @Override
    public Set<String> names() {
        return registry.names();
    }

    @Override
    @SuppressWarnings("unchecked")
    public <E> Ring<E> get(String name, Class<E> type) {
        return ofKind(holding(name, type), Ring.class);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <E> Journal<E> journal(String name, Class<E> type) {
        return ofKind(holding(name, type), Journal.class);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <E> Ring<E> create(String name, String like, Class<E> type) {
        return (Ring<E>)
                created.create(name, like, ring -> checkHolds(ring, type)).ring();
    }

    @Override
    public void remove(String name) {
        created.remove(name);
    }

    @Override
    public RecordRing records(String name) {
        return ofKind(registry.get(name), RecordRing.class);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <Q, R> RequestRing<Q, R> requests(String name) {
        return ofKind(registry.get(name), RequestRing.class);
    }

    @Override
    public RingStats stats(String name) {
        return registry.get(name).ring().stats();
    }

    @Override
    public ConsumerStats consumerStats(String name) {
        return registry.get(name).consumerStats();
    }

    @Override
    public Map<String, GroupStats> groupStats(String name) {
        ManagedRing ring = registry.get(name);
        Map<String, GroupStats> stats = new LinkedHashMap<>();
        if (ring.groups().areNamed()) {
            ring.groups()
                    .all()
                    .forEach(group -> stats.put(group.name(), ring.groups().statsOf(group)));
        }
        return Collections.unmodifiableMap(stats);
    }

    @Override
    public int replay(String deadLetterRing, int limit) {
        return Replay.run(registry, registry.get(deadLetterRing), limit).replayed();
    }

    @Override
    public void skip(String ring) {
        ManagedRing found = registry.get(ring);
        Skip.run(found, found.groups().all());
    }

    @Override
    public void skip(String ring, String group) {
        ManagedRing found = registry.get(ring);
        Skip.run(found, List.of(found.groups().get(group)));
    }

    @Override
    public void pause(String name) {
        registry.get(name).groups().setPaused(true);
    }

    @Override
    public void pause(String name, String group) {
        registry.get(name).groups().get(group).drainer().pause();
    }

    @Override
    public void resume(String name) {
        registry.get(name).groups().setPaused(false);
    }

    @Override
    public void resume(String name, String group) {
        registry.get(name).groups().get(group).drainer().resume();
    }

    @Override
    @SuppressWarnings("unchecked")
    public <E> AutoCloseable listen(String name, Class<E> type, Consumer<Batch<E>> consumer) {
        Objects.requireNonNull(consumer, "listener");
        ManagedRing ring = holding(name, type);
        Listener listener = ring.kind()
                .listener(
                        "listen#" + listeners.incrementAndGet(),
                        ClassUtils.resolvePrimitiveIfNecessary(type),
                        null,
                        true,
                        batch -> {
                            consumer.accept((Batch<E>) batch);
                            return null;
                        });
        ring.listen(listener);
        return () -> ring.defaultGroup().drainer().remove(listener);
    }

    @Override
    public boolean flush(Duration timeout) {
        long start = System.nanoTime();
        long nanos = Waiters.nanos(timeout);
        return registry.untilNoneIsAdded(
                () -> Drainer.flush(registry.drainers(), Duration.ofNanos(Waiters.remaining(start, nanos))));
    }

    @Override
    public Optional<Path> dump(String name) {
        return Optional.ofNullable(recorder.dump(registry.get(name)).file());
    }

    private ManagedRing holding(String name, Class<?> type) {
        ManagedRing ring = registry.get(name);
        checkHolds(ring, type);
        return ring;
    }

    private static void checkHolds(ManagedRing ring, Class<?> type) {
        if (!ring.kind().canTake(ring, type)) {
            throw new IllegalArgumentException(ring.mismatch("the call", type).problem());
        }
    }

    private static <R> R ofKind(ManagedRing ring, Class<R> kind) {
        if (!kind.isInstance(ring.ring())) {
            throw new IllegalArgumentException("Ring '%s' is not a %s".formatted(ring.name(), kind.getSimpleName()));
        }
        return kind.cast(ring.ring());
    }
}
