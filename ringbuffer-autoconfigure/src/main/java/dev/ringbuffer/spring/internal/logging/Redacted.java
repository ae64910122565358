package dev.ringbuffer.spring.internal.logging;

import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

/** An exception's classes and stack traces without its messages, which often quote the event. */
public final class Redacted extends Exception {

    private static final int MAX_CAUSES = 10;
    private static final String HINT = " (to see its message, set logging.level.dev.ringbuffer=debug)";

    private Redacted(Throwable original, int causes) {
        super(original.getClass().getName() + (causes == MAX_CAUSES ? HINT : ""), causeOf(original, causes));
        setStackTrace(original.getStackTrace());
    }

    private static @Nullable Redacted causeOf(Throwable original, int causes) {
        Throwable cause = original.getCause();
        return cause == null || causes == 0 ? null : new Redacted(cause, causes - 1);
    }

    /** The error itself if the operator has asked for debug output, and otherwise its redacted copy. */
    public static Throwable unlessDebugging(Log log, Throwable error) {
        return log.isDebugEnabled() ? error : new Redacted(error, MAX_CAUSES);
    }
}
