package dev.ringbuffer.spring.internal.config;

/**
 * The keys under one heading of a ring, such as {@code dump}: their values, their defaults and their checks. Each bean
 * property is a key, and the comment on its field is what an IDE shows.
 */
public interface KeySection {

    /** Refuses values that are out of range, or that do not go together. */
    default void check(KeyChecks checks) {}

    /** False if the key may also stand under the name of a {@code @Bean} ring. */
    default boolean definesRing(String key) {
        return false;
    }
}
