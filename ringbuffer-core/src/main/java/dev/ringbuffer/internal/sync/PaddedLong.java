package dev.ringbuffer.internal.sync;

/** One number alone on its cache line. */
@SuppressWarnings({"unused", "UnusedVariable", "MultiVariableDeclaration"})
public final class PaddedLong extends Word {
    private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14;

    // The first call through a VarHandle allocates. That must not happen halfway through an operation, on a full heap.
    static {
        PaddedLong scratch = new PaddedLong();
        scratch.setRelease(scratch.getAcquire() + scratch.getVolatile());
        scratch.addRelease(1);
        scratch.addAtomically(1);
        scratch.raiseHint(Long.MAX_VALUE);
        scratch.compareAndSet(0, 0);
        scratch.getAndOr(0);
    }
}
