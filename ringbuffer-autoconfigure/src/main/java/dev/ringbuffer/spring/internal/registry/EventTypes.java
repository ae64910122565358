package dev.ringbuffer.spring.internal.registry;

import java.lang.reflect.Modifier;
import java.util.stream.Stream;

/** What can be known of events from their declared classes. */
public final class EventTypes {

    private EventTypes() {}

    /**
     * Whether one event can be an instance of both. A concrete class is taken to be what it is: that a subclass might add
     * an interface is far less likely than a mistake.
     */
    public static boolean mayOverlap(Class<?> one, Class<?> other) {
        return mayOverlap(one, other, false);
    }

    /** {@code reopened} is true below a sealed type, where a subclass that is not final asks for subclasses. */
    private static boolean mayOverlap(Class<?> one, Class<?> other, boolean reopened) {
        if (one.isAssignableFrom(other) || other.isAssignableFrom(one)) {
            return true;
        }
        if (one.isSealed()) {
            return Stream.of(one.getPermittedSubclasses()).anyMatch(subtype -> mayOverlap(subtype, other, true));
        }
        if (other.isSealed()) {
            return mayOverlap(other, one, reopened);
        }
        return (one.isInterface() && isOpen(other, reopened)) || (other.isInterface() && isOpen(one, reopened));
    }

    private static boolean isOpen(Class<?> type, boolean reopened) {
        return !Modifier.isFinal(type.getModifiers()) && (reopened || Modifier.isAbstract(type.getModifiers()));
    }
}
