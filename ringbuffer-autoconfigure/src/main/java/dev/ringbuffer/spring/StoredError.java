package dev.ringbuffer.spring;

import org.jspecify.annotations.Nullable;

/** Stands for an error that was read from a journal's file, which keeps only its class's name and its message. */
public final class StoredError extends RuntimeException {

    private final String className;

    /** It has no stack trace and no cause. */
    public StoredError(String className, @Nullable String message) {
        super(message, null, false, false);
        this.className = className;
    }

    /** The name of the error's class, or of the one that it stands for. */
    public static String classNameOf(Throwable error) {
        return error instanceof StoredError stored
                ? stored.className
                : error.getClass().getName();
    }

    /** The name of the original's class. */
    public String className() {
        return className;
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // the message is to stay the original's
    public String toString() {
        return getMessage() == null ? className : className + ": " + getMessage();
    }
}
