package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.spring.internal.expression.KeyExpression;

/** Refuses a key that cannot work on its ring, as far as only the ring and its listeners tell. */
final class KeyFit {

    private static final String ORDER_BY = "consumer.order-by";

    private KeyFit() {}

    static void check(ManagedRing ring) {
        KeyExpression key = ring.settings().key();
        if (key != null
                && key.key().equals(ORDER_BY)
                && (ring.conflates() || !ring.kind().applies(ORDER_BY))) {
            throw ring.refuse(
                    RingNames.property(ring.name(), ORDER_BY),
                    ring.conflates()
                            ? "contradicts conflateBy, which keeps the order of its own key"
                            : "does not apply to records",
                    "Remove it.");
        }
        checkFits(ring, "its type", ring.type());
    }

    static void checkFits(ManagedRing ring, String user, Class<?> events) {
        KeyExpression key = ring.settings().key();
        String misfit = key == null ? null : key.misfitFor(events);
        if (key != null && misfit != null) {
            throw ring.refuse(
                    RingNames.property(ring.name(), key.key()) + "=" + key.source(),
                    "does not fit %s: %s".formatted(user, misfit),
                    "Name a record component, a public getter or a public field. For a property that only subclasses have, #root.name.");
        }
    }
}
