package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import dev.ringbuffer.spring.internal.logging.RateLimit;
import dev.ringbuffer.spring.internal.logging.Redacted;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** What goes wrong in streams. Each kind is logged once in a while, however many clients and events it hits. */
final class StreamLog {

    private static final Log log = LogFactory.getLog(EventStream.class);

    private final RateLimit steps = RateLimit.forLogs();
    private final RateLimit unwritables = RateLimit.forLogs();
    private final RateLimit failures = RateLimit.forLogs();

    void stepFailed(Journal<?> journal, Throwable error) {
        if (steps.tryAcquire()) {
            log.warn(
                    "A filter or map of a stream of ring '" + journal.name()
                            + "' threw. Its client gets a gap in place of the event.",
                    Redacted.unlessDebugging(log, error));
        }
    }

    void unwritable(Journal<?> journal, Class<?> type) {
        if (unwritables.tryAcquire()) {
            log.warn("A stream of ring '" + journal.name() + "' cannot write a " + type.getName()
                    + " as JSON. Its client gets a gap in place of the event.");
        }
    }

    void failed(Journal<?> journal, Throwable error) {
        if (failures.tryAcquire()) {
            log.error(
                    "A stream of ring '" + journal.name() + "' failed, and was ended",
                    Redacted.unlessDebugging(log, error));
        }
    }
}
