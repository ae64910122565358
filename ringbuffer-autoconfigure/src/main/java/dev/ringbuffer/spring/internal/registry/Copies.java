package dev.ringbuffer.spring.internal.registry;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The rings that were made like one model, and its annotated listeners, which each of them gets too. */
final class Copies {

    /** The model's name. */
    final String model;

    // Guarded by this. A binding runs outside the lock, since it may start loops.
    private final List<Consumer<ManagedRing>> bindings = new ArrayList<>();
    private final Set<ManagedRing> rings = new HashSet<>();

    Copies(String model) {
        this.model = model;
    }

    void bind(Consumer<ManagedRing> binding) {
        List<ManagedRing> known;
        synchronized (this) {
            bindings.add(binding);
            known = List.copyOf(rings);
        }
        known.forEach(binding);
    }

    void add(ManagedRing ring) {
        List<Consumer<ManagedRing>> known;
        synchronized (this) {
            rings.add(ring);
            known = List.copyOf(bindings);
        }
        known.forEach(binding -> binding.accept(ring));
    }

    synchronized void remove(ManagedRing ring) {
        rings.remove(ring);
    }
}
