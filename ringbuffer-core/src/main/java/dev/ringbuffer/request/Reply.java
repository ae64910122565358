package dev.ringbuffer.request;

import dev.ringbuffer.internal.feed.ReplyGuard;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The future of a request, or a stage that depends on it. A wait for it that could never end fails the request. */
final class Reply<T> extends CompletableFuture<T> {

    private final XenRing<?, ?> ring;

    /** The request's own future. */
    private final Reply<?> root;

    /** Whether this future, or one that it depends on, has a timeout. */
    private volatile boolean timed;

    Reply(XenRing<?, ?> ring) {
        this.ring = ring;
        this.root = this;
    }

    private Reply(Reply<?> source) {
        this.ring = source.ring;
        this.root = source.root;
        this.timed = source.timed;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new Reply<>(this);
    }

    void markAsTimed() {
        timed = true;
    }

    @Override
    public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
        markAsTimed();
        return super.orTimeout(timeout, unit);
    }

    @Override
    public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
        markAsTimed();
        return super.completeOnTimeout(value, timeout, unit);
    }

    @Override
    public T join() {
        ReplyGuard guard = beginWait(timed);
        try {
            return super.join();
        } finally {
            endWait(guard);
        }
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        ReplyGuard guard = beginWait(timed);
        try {
            return super.get();
        } finally {
            endWait(guard);
        }
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        beginWait(true);
        return super.get(timeout, unit);
    }

    /**
     * Returns the guard that is to be told of the wait's end. A wait that ends by itself fails at once like any other
     * if no reply can come, but makes no other wait endless.
     */
    private @Nullable ReplyGuard beginWait(boolean endsByItself) {
        ReplyGuard guard = isDone() || root.isDone() ? null : ring.guard();
        if (guard != null && !guard.mayWait(root, endsByItself)) {
            root.completeExceptionally(new IllegalStateException(
                    "Ring '%s' could never reply: its own listener waits, directly or through another ring, for the reply"
                            .formatted(ring.name())));
        }
        return guard;
    }

    private static void endWait(@Nullable ReplyGuard guard) {
        if (guard != null) {
            guard.endWait();
        }
    }
}
