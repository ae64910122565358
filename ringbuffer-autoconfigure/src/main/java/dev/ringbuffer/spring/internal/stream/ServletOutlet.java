package dev.ringbuffer.spring.internal.stream;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.springframework.web.context.request.async.DeferredResult;

/**
 * A servlet response in non-blocking mode. It ends with a null result, so that filters and interceptors see the request
 * finish, and no exception handler hears of a client that left.
 *
 * <p>The lock keeps a write from following the end, after which the container would let it block. The container's
 * callbacks never take that lock, since they hold locks that a write needs.
 */
final class ServletOutlet implements Outlet, WriteListener {

    /** Tomcat reports a failed write by itself, and logs errors if the request is ended while it does. */
    private static final long TIME_TO_REPORT = TimeUnit.SECONDS.toNanos(1);

    /**
     * If a write fails while Tomcat's thread is on its way out of a callback, Tomcat loses track of the request, and a
     * graceful shutdown waits for it in vain. No API says when that thread has left, so it is given this long.
     */
    private static final long TIME_TO_LEAVE = TimeUnit.MILLISECONDS.toNanos(20);

    private final ServletOutputStream out;
    private final DeferredResult<Object> result;
    private volatile Runnable wake = () -> {};
    private volatile boolean open = true;
    private volatile boolean broken;

    /** The time before which the response is left alone. It is written before the flag that it goes with. */
    private volatile long restsUntil = System.nanoTime();

    private volatile boolean awaitsCallback;
    private boolean unflushed;

    ServletOutlet(ServletOutputStream out, DeferredResult<Object> result) {
        this.out = out;
        this.result = result;
        result.onError(error -> finish());
        result.onTimeout(this::finish);
        result.onCompletion(() -> {
            open = false;
            wake.run();
        });
    }

    /** Once the request is asynchronous. */
    void stopBlocking() {
        awaitsCallback = true;
        try {
            out.setWriteListener(this);
        } catch (UnsupportedOperationException e) { // from MockMvc, whose output is always ready
            awaitsCallback = false;
        }
    }

    @Override
    public void onChange(Runnable wake) {
        this.wake = wake;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public synchronized boolean isReady() {
        if (broken && !isResting()) {
            finish();
        }
        if (!open || broken || awaitsCallback || isResting()) {
            return false;
        }
        try {
            if (unflushed && canWrite()) {
                unflushed = false;
                out.flush();
            }
            return !unflushed && canWrite();
        } catch (IOException | RuntimeException e) { // unchecked, if the container has just recycled the response
            onError(e);
            return false;
        }
    }

    private boolean canWrite() {
        awaitsCallback = true; // first, since the callback can come before the answer
        boolean ready = out.isReady();
        if (ready) {
            awaitsCallback = false;
        }
        return ready;
    }

    private boolean isResting() {
        return restsUntil - System.nanoTime() > 0;
    }

    @Override
    public long nanosToRetry(long now) {
        long rest = restsUntil - now;
        return rest > 0 ? rest : Long.MAX_VALUE;
    }

    @Override
    public synchronized void send(byte[] frames) {
        try {
            if (open) {
                out.write(frames);
                unflushed = true;
                boolean unused = isReady(); // flushes now, or has the container say when it can
            }
        } catch (IOException | RuntimeException e) {
            onError(e);
        }
    }

    @Override
    public synchronized void end() {
        finish();
    }

    @Override
    public void abort() {
        end();
    }

    private void finish() {
        open = false;
        try {
            result.setResult(null);
        } catch (IllegalStateException expected) {
            // the container is ending the request already
        }
        wake.run();
    }

    @Override
    public void onWritePossible() {
        restsUntil = System.nanoTime() + TIME_TO_LEAVE;
        awaitsCallback = false;
        wake.run();
    }

    @Override
    public void onError(Throwable error) {
        restsUntil = System.nanoTime() + TIME_TO_REPORT;
        broken = true;
        wake.run();
    }
}
