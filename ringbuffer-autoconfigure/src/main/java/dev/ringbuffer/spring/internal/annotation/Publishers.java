package dev.ringbuffer.spring.internal.annotation;

import java.util.Set;
import java.util.stream.Stream;

/** Recognises reactive types without depending on their libraries. */
public final class Publishers {

    private static final Set<String> CONTRACTS =
            Set.of("org.reactivestreams.Publisher", "java.util.concurrent.Flow$Publisher");

    private static final ClassValue<Boolean> IS_PUBLISHER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            Class<?> parent = type.getSuperclass();
            return CONTRACTS.contains(type.getName())
                    || (parent != null && get(parent))
                    || Stream.of(type.getInterfaces()).anyMatch(this::get);
        }
    };

    private Publishers() {}

    /** Whether the type is a {@code Mono}, a {@code Flux} or the like, which does nothing until it is subscribed to. */
    public static boolean isPublisher(Class<?> type) {
        return IS_PUBLISHER.get(type);
    }
}
