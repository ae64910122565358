package dev.ringbuffer.spring.internal.registry;

/** Writes the events of one annotation to its ring. */
public interface RingWriter {

    /** Fails if no value of the declared type can go into the ring. */
    void checkDeclared(Class<?> declared);

    /** Fails if events of this very class cannot go into the ring. */
    void checkActual(Class<?> actual);

    /**
     * Writes an event whose class has been checked. The ring counts one that finds no room, and the caller one for
     * which this throws.
     */
    void write(Object event);
}
