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

    private final ServletOutputStream out;
    private final DeferredResult<Object> result;
    private volatile Runnable wake = () -> {};
    private volatile boolean open = true;
    private volatile boolean broken;
    private volatile long brokenAt;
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

    /** On the request's thread, so that filters which add headers at the commit race with nobody. */
    void open(byte[] opening) {
        try {
            out.write(opening);
            out.flush();
            out.setWriteListener(this);
        } catch (UnsupportedOperationException expected) {
            // from MockMvc, whose output is always ready
        } catch (IOException | IllegalStateException e) {
            onError(e);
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
        if (broken && System.nanoTime() - brokenAt > TIME_TO_REPORT) {
            finish();
        }
        if (!open || broken) {
            return false;
        }
        try {
            if (unflushed && out.isReady()) {
                unflushed = false;
                out.flush();
            }
            return !unflushed && out.isReady();
        } catch (IOException | RuntimeException e) { // unchecked, if the container has just recycled the response
            onError(e);
            return false;
        }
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
        wake.run();
    }

    @Override
    public void onError(Throwable error) {
        brokenAt = System.nanoTime();
        broken = true;
    }
}
