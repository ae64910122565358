package dev.ringbuffer.spring.internal.registry;

import java.util.List;

/** The errors of {@code give-up-on}. Matching allocates nothing, since the error may be that the heap is full. */
final class Incurables {

    /** Causes can form a cycle. */
    private static final int MAX_CAUSES = 1000;

    private final Class<?>[] types;

    Incurables(List<Class<?>> types) {
        this.types = types.toArray(Class<?>[]::new);
    }

    boolean match(Throwable error) {
        for (Class<?> type : types) {
            Throwable cause = error;
            for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
                if (type.isInstance(cause)) {
                    return true;
                }
            }
        }
        return false;
    }
}
