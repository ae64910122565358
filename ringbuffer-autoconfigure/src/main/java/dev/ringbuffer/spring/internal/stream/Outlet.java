package dev.ringbuffer.spring.internal.stream;

/** One response. No method waits for the client. Only {@link #abort} is called by more than one thread. */
interface Outlet {

    /** Sets what to call, from any thread, when the outlet has become ready or has ended. */
    void onChange(Runnable wake);

    /** False once the response has ended, from either side. */
    boolean isOpen();

    /** Whether it can take more. */
    boolean isReady();

    /** When to ask again after a time at which it was not ready, if it will not say so by itself. */
    default long nanosToRetry(long now) {
        return Long.MAX_VALUE;
    }

    /** Only when it is ready. */
    void send(byte[] frames);

    /** Ends the response after what has been sent. Only when it is ready. */
    void end();

    /** Ends the response, even if the client does not read. */
    void abort();
}
