package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.spring.internal.expression.KeyExpression;

/** Refuses a key that cannot work on its ring, as far as only the ring and its listeners tell. */
final class KeyFit {

    private static final String ORDER_BY = "consumer.order-by";

    private KeyFit() {}

    static void check(ManagedRing ring) {
        check(ring, ring.settings());
        ring.settings().groups().values().forEach(group -> check(ring, group.settings()));
    }

    private static void check(ManagedRing ring, RingSettings settings) {
        KeyExpression key = settings.key();
        if (key != null
                && key.key().equals(ORDER_BY)
                && (ring.conflates() || !ring.kind().applies(ORDER_BY))) {
            throw ring.refuse(
                    settings.property(ring.name(), ORDER_BY),
                    ring.conflates()
                            ? "contradicts conflateBy, which keeps the order of its own key"
                            : "does not apply to records",
                    "Remove it.");
        }
        checkFits(ring, settings, "its type", ring.type());
    }

    static void checkFits(ManagedRing ring, RingSettings settings, String user, Class<?> events) {
        KeyExpression key = settings.key();
        String misfit = key == null ? null : key.misfitFor(events);
        if (key != null && misfit != null) {
            throw ring.refuse(
                    settings.property(ring.name(), key.key()) + "=" + key.source(),
                    "does not fit %s: %s".formatted(user, misfit),
                    "Name a record component, a public getter or a public field. For a property that only subclasses have, #root.name.");
        }
    }
}
