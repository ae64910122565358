package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.internal.Checks;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rings that the application makes and removes at run time. Each name is worked on by one thread at a time, outside
 * the lock, so that a slow removal holds up nobody who wants another ring.
 */
public final class CreatedRings {

    /**
     * A ring that was made.
     *
     * @param like the model's name, as the first caller wrote it
     */
    private record Created(ManagedRing ring, ManagedRing model, String like) {}

    private final RingRegistry registry;
    private final int max;

    /** By their exact names. One that is being made or removed is not in here. */
    private final Map<String, Created> ready = new ConcurrentHashMap<>();

    // Guarded by this. The names that threads are working on are in their uniform form.
    private final Set<String> busy = new HashSet<>();
    private final Set<ManagedRing> leaving = new HashSet<>();
    private int count;
    private boolean ended;

    public CreatedRings(RingRegistry registry, RingCloser closer, int max) {
        this.registry = registry;
        this.max = max;
        closer.atTheEnd(this::closeAll);
    }

    /** Returns the ring, new or known. {@code check} may refuse it, and sees the model before a ring is made. */
    public ManagedRing create(String name, String like, Consumer<ManagedRing> check) {
        Created known = ready.get(name);
        if (known != null && known.like.equals(like)) {
            check.accept(known.ring);
            return known.ring;
        }
        Checks.name(name);
        ManagedRing named = registry.get(like);
        Created copy = ready.get(named.name());
        ManagedRing model = copy != null ? copy.model : named;
        check.accept(model);
        ManagedRing own = leavingOnThisThread(name);
        if (own != null) {
            return own; // its removal waits for this very listener
        }
        claim(name);
        try {
            known = ready.get(name);
            if (known != null && !known.model.equals(model)) {
                throw new IllegalArgumentException("Ring '%s' exists, and is like '%s', not '%s'"
                        .formatted(name, known.model.name(), model.name()));
            }
            return known != null ? known.ring : make(name, model, like);
        } finally {
            release(name);
        }
    }

    private ManagedRing make(String name, ManagedRing model, String like) {
        ManagedRing rival = registry.comparingEqualTo(name);
        if (rival != null) {
            throw new IllegalArgumentException(
                    rival.name().equals(name)
                            ? "Ring '%s' exists, and was not made by create".formatted(name)
                            : "The name '%s' is too like that of ring '%s': names are compared by their letters and digits alone, without case"
                                    .formatted(name, rival.name()));
        }
        reserve();
        ManagedRing ring = null;
        try {
            ring = model.another(name);
            if (ring == null) {
                throw new IllegalArgumentException(
                        "Ring '%s' cannot be a model, since it is no object ring from a builder"
                                .formatted(model.name()));
            }
            registry.add(ring, model.copies()::add);
            ready.put(name, new Created(ring, model, like));
            return ring;
        } catch (RuntimeException | Error e) {
            undo(ring, model);
            throw e;
        }
    }

    /** Drains and closes it, and returns when nothing of it is left. */
    public void remove(String name) {
        Created seen = ready.get(name);
        if (leavingOnThisThread(name) != null || (seen != null && isOwnThread(seen.ring))) {
            throw new IllegalStateException(
                    "Ring '%s' cannot be removed by its own listener, which the removal would wait for"
                            .formatted(name));
        }
        if (seen == null && !isBusy(name) && !ready.containsKey(name)) {
            throw new IllegalArgumentException("No ring with exactly the name '%s' was made by create".formatted(name));
        }
        claim(name);
        try {
            Created created = beginRemoval(name);
            if (created != null) { // or else another thread was first
                undo(created.ring, created.model);
            }
        } finally {
            release(name);
        }
    }

    private synchronized @Nullable Created beginRemoval(String name) {
        Created created = ready.get(name);
        if (created != null) {
            leaving.add(created.ring);
            ready.remove(name);
        }
        return created;
    }

    private void undo(@Nullable ManagedRing ring, ManagedRing model) {
        try {
            if (ring != null) {
                model.copies().remove(ring);
                registry.remove(ring);
            }
        } finally {
            synchronized (this) {
                leaving.remove(ring);
                count--;
            }
        }
    }

    private static boolean isOwnThread(ManagedRing ring) {
        return ring.drainers().stream().anyMatch(Drainer::isOwnThread);
    }

    private synchronized @Nullable ManagedRing leavingOnThisThread(String name) {
        return leaving.stream()
                .filter(ring -> ring.name().equals(name) && isOwnThread(ring))
                .findAny()
                .orElse(null);
    }

    private synchronized void reserve() {
        if (ended) {
            throw new IllegalStateException("No ring can be created, since the application has been shut down");
        }
        if (count >= max) {
            throw new IllegalStateException(
                    "There are %s created rings already. Remove one, or raise ringbuffer.max-rings.".formatted(count));
        }
        count++;
    }

    private synchronized boolean isBusy(String name) {
        return busy.contains(RingNames.uniform(name));
    }

    private synchronized void claim(String name) {
        String uniform = RingNames.uniform(name);
        awaitKeepingInterrupt(() -> busy.add(uniform));
    }

    private synchronized void release(String name) {
        busy.remove(RingNames.uniform(name));
        notifyAll();
    }

    /** The waits are as bounded as a shutdown is. */
    private synchronized void awaitKeepingInterrupt(BooleanSupplier done) {
        boolean interrupted = false;
        while (!done.getAsBoolean()) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** They have no beans, with which the other rings close. */
    private void closeAll() {
        synchronized (this) {
            ended = true;
            awaitKeepingInterrupt(busy::isEmpty);
        }
        for (Created created : ready.values()) {
            created.ring.close();
            created.ring.contextEnded();
        }
    }
}
