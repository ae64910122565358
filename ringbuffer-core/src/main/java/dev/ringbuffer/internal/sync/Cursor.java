package dev.ringbuffer.internal.sync;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One side's position in a ring, and its limit: how far that side may go before it must look at the other side again.
 * The two are alone on their cache line.
 */
@SuppressWarnings({"unused", "UnusedVariable", "MultiVariableDeclaration"})
public final class Cursor extends Word {

    private static final VarHandle LIMIT;

    // Spelled out for a native image, as in Word.
    static {
        try {
            LIMIT = MethodHandles.lookup().findVarHandle(Cursor.class, "limit", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("limit", e);
        }
    }

    // As in PaddedLong.
    static {
        Cursor scratch = new Cursor();
        scratch.limitRelease(scratch.limitAcquire());
        scratch.raiseLimit(1);
    }

    private long limit;
    private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14;

    /** For the only thread that sets the limit. */
    public long limitPlain() {
        return limit;
    }

    public long limitAcquire() {
        return (long) LIMIT.getAcquire(this);
    }

    /** Racing threads may set it back, which only costs another look at the other side. */
    public void limitRelease(long position) {
        LIMIT.setRelease(this, position);
    }

    /** For a limit that must never go back. */
    public void raiseLimit(long position) {
        long known = limitAcquire();
        while (known < position && !LIMIT.compareAndSet(this, known, position)) {
            known = limitAcquire();
        }
    }
}
