package dev.ringbuffer.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The value of a {@link PaddedLong} or a {@link Cursor}, which add the padding behind it. */
public abstract sealed class Word extends Padding permits PaddedLong, Cursor {

    private static final VarHandle VALUE;

    // With constants and no helper, so that a native image finds the field without a hint.
    static {
        try {
            VALUE = MethodHandles.lookup().findVarHandle(Word.class, "value", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("value", e);
        }
    }

    private long value;

    /** For the only thread that sets the value. */
    public final long getPlain() {
        return value;
    }

    public final long getAcquire() {
        return (long) VALUE.getAcquire(this);
    }

    public final long getVolatile() {
        return (long) VALUE.getVolatile(this);
    }

    public final void setRelease(long next) {
        VALUE.setRelease(this, next);
    }

    /** For the only thread that sets the value. */
    public final void addRelease(long delta) {
        VALUE.setRelease(this, value + delta);
    }

    public final void addAtomically(long delta) {
        long unused = (long) VALUE.getAndAdd(this, delta);
    }

    /** Moves a position that is only a hint. A thread that stalls between the load and the store sets it back. */
    public final void raiseHint(long next) {
        if ((long) VALUE.getOpaque(this) < next) {
            VALUE.setRelease(this, next);
        }
    }

    public final boolean compareAndSet(long expected, long next) {
        return VALUE.compareAndSet(this, expected, next);
    }

    public final long getAndOr(long bits) {
        return (long) VALUE.getAndBitwiseOr(this, bits);
    }
}
