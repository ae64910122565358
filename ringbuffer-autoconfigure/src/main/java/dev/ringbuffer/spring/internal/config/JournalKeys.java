package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.Mode;

/** The {@code journal} keys: a ring that keeps its events after they are handled. */
public class JournalKeys implements KeySection {

    /** Whether the ring is a Journal, which has groups of listeners and can be read from a position. */
    private boolean enabled;

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    @Override
    public boolean definesRing(String key) {
        return true;
    }

    @Override
    public void check(KeyChecks checks) {
        if (enabled) {
            TopKeys top = checks.ring.top();
            checks.that(
                    "journal.enabled",
                    top.getMode() != Mode.REQUEST_RESPONSE,
                    "contradicts mode request-response, where each request has one listener",
                    "Remove it, or use another mode.");
            checks.that(
                    "journal.enabled",
                    !checks.ring.kind().capacityIsBytes(),
                    "contradicts records.memory, which makes a ring of byte records",
                    "Remove one of the two. A journal can have type=byte[].");
            checks.that(
                    "journal.enabled",
                    top.getConflateBy() == null,
                    "contradicts conflate-by, which replaces events that a journal would keep",
                    "Remove one of the two.");
        }
    }
}
