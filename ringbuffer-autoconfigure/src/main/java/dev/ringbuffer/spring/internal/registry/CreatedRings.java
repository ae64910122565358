package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.internal.Checks;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rings that the application makes and removes at run time. Each name is worked on by one thread at a time, so a
 * slow removal holds up no call for another ring.
 */
public final class CreatedRings {

    /**
     * A ring that was made.
     *
     * @param like the model's name, as the first caller wrote it
     */
    private record Created(ManagedRing ring, String like) {}

    private final RingRegistry registry;
    private final int max;
    private final AtomicInteger count = new AtomicInteger();

    /** By their exact names, from when they are ready until nothing of them is left. */
    private final Map<String, Created> rings = new ConcurrentHashMap<>();

    /** The uniform names that threads are working on, each with the end of that work. */
    private final Map<String, CompletableFuture<Boolean>> busy = new ConcurrentHashMap<>();

    private volatile boolean ended;

    public CreatedRings(RingRegistry registry, RingCloser closer, int max) {
        this.registry = registry;
        this.max = max;
        closer.atTheEnd(this::closeAll);
    }

    /**
     * Returns the ring, new or known. That may be one that is being removed, since its removal may be waiting for the
     * caller. {@code check} may refuse it, and sees the model before a ring is made.
     */
    public ManagedRing create(String name, String like, Consumer<ManagedRing> check) {
        Created known = rings.get(name);
        if (known != null && known.like.equals(like)) {
            check.accept(known.ring);
            return known.ring;
        }
        Checks.name(name);
        ManagedRing model = registry.get(like);
        check.accept(model);
        ManagedRing ring = known != null
                ? known.ring
                : workOn(name, () -> {
                    Created rival = rings.get(name);
                    return rival != null ? rival.ring : make(name, model, like);
                });
        if (!ring.copies().equals(model.copies())) {
            throw new IllegalArgumentException(
                    "Ring '%s' exists, and is like '%s', not '%s'".formatted(name, ring.copies().model, model.name()));
        }
        return ring;
    }

    private ManagedRing make(String name, ManagedRing model, String like) {
        checkIsFree(name);
        ManagedRing ring = null;
        try {
            if (count.incrementAndGet() > max) {
                throw new IllegalStateException(
                        "Ring '%s' cannot be created, since there are %s already. Remove one, or raise ringbuffer.max-rings."
                                .formatted(name, max));
            }
            ring = model.another(name);
            if (ring == null) {
                throw new IllegalArgumentException(
                        "Ring '%s' cannot be a model, since it is no object ring from a builder"
                                .formatted(model.name()));
            }
            registry.add(ring, ring.copies()::add);
            rings.put(name, new Created(ring, like));
            return ring;
        } catch (RuntimeException | Error e) {
            undo(ring);
            throw e;
        }
    }

    private void checkIsFree(String name) {
        if (ended) { // read after the name was claimed: see closeAll
            throw new IllegalStateException("No ring can be created, since the application has been shut down");
        }
        ManagedRing rival = registry.comparingEqualTo(name);
        if (rival != null && rival.name().equals(name)) {
            throw new IllegalArgumentException("Ring '%s' exists, and was not made by create".formatted(name));
        } else if (rival != null) {
            throw new IllegalArgumentException(
                    "The name '%s' is too like that of ring '%s': names are compared by their letters and digits alone"
                            .formatted(name, rival.name()));
        }
    }

    /** Drains and closes it, and returns when nothing of it is left. */
    public void remove(String name) {
        Created seen = rings.get(name);
        if (seen == null) {
            throw new IllegalArgumentException("No ring with exactly the name '%s' was made by create".formatted(name));
        }
        if (seen.ring.drainers().stream().anyMatch(Drainer::isOwnThread)) {
            throw new IllegalStateException(
                    "Ring '%s' cannot be removed by its own listener, which the removal would wait for"
                            .formatted(name));
        }
        workOn(name, () -> {
            if (seen.equals(rings.get(name)) && !ended) { // or else another thread was first
                try {
                    undo(seen.ring);
                } finally {
                    rings.remove(name);
                }
            }
            return seen.ring;
        });
    }

    private void undo(@Nullable ManagedRing ring) {
        try {
            if (ring != null) {
                ring.copies().remove(ring);
                registry.remove(ring);
            }
        } finally {
            count.decrementAndGet();
        }
    }

    /** The wait for another thread is as bounded as a shutdown is. */
    private ManagedRing workOn(String name, Supplier<ManagedRing> work) {
        String uniform = RingNames.uniform(name);
        CompletableFuture<Boolean> own = new CompletableFuture<>();
        for (CompletableFuture<Boolean> other; (other = busy.putIfAbsent(uniform, own)) != null; ) {
            other.join();
        }
        try {
            return work.get();
        } finally {
            busy.remove(uniform);
            own.complete(true);
        }
    }

    /** They have no beans, with which the other rings close. Work that began without seeing the flag is waited for. */
    private void closeAll() {
        ended = true;
        busy.values().forEach(CompletableFuture::join);
        for (Created created : rings.values()) {
            created.ring.close();
            created.ring.contextEnded();
        }
    }
}
