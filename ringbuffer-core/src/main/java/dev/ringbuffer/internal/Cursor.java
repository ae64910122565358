package dev.ringbuffer.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One side's position in a ring, with that side's cached view of the other and a counter, alone on their cache line.
 * The JVM lays out a superclass's fields first, and fields of one size in order; 128 bytes on each side also cover
 * processors that fetch lines in pairs.
 */
@SuppressWarnings({"unused", "UnusedVariable", "MultiVariableDeclaration"})
public final class Cursor extends Padding {

    private static final VarHandle POSITION = handle("position");
    private static final VarHandle CACHE = handle("cache");
    private static final VarHandle COUNT = handle("count");

    private long position;
    private long cache;
    private long count;
    private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14;

    private static VarHandle handle(String field) {
        try {
            return MethodHandles.lookup().findVarHandle(Cursor.class, field, long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(field, e);
        }
    }

    /** For the only thread that moves this cursor. */
    public long getPlain() {
        return position;
    }

    public long getAcquire() {
        return (long) POSITION.getAcquire(this);
    }

    public long getVolatile() {
        return (long) POSITION.getVolatile(this);
    }

    public void setRelease(long value) {
        POSITION.setRelease(this, value);
    }

    /** Moves a position that is only a hint. A thread that stalls between the load and the store sets it back. */
    public void raiseHint(long value) {
        if ((long) POSITION.getOpaque(this) < value) {
            POSITION.setRelease(this, value);
        }
    }

    public boolean compareAndSet(long expected, long value) {
        return POSITION.compareAndSet(this, expected, value);
    }

    public long getAndOr(long bits) {
        return (long) POSITION.getAndBitwiseOr(this, bits);
    }

    /** For the only thread that sets the cache. */
    public long cachePlain() {
        return cache;
    }

    public long cacheAcquire() {
        return (long) CACHE.getAcquire(this);
    }

    /** Racing threads may set it back, which only costs another look at the other side. */
    public void cacheRelease(long value) {
        CACHE.setRelease(this, value);
    }

    public long count() {
        return (long) COUNT.getVolatile(this);
    }

    /** Adds to the counter: atomically, unless the caller is {@code alone} in doing so. */
    public void addCount(long delta, boolean alone) {
        if (alone) {
            COUNT.setRelease(this, count + delta);
        } else {
            long unused = (long) COUNT.getAndAdd(this, delta);
        }
    }
}
