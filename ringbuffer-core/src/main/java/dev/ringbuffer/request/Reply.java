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

    Reply(XenRing<?, ?> ring) {
        this.ring = ring;
        this.root = this;
    }

    private Reply(Reply<?> root) {
        this.ring = root.ring;
        this.root = root;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new Reply<>(root);
    }

    @Override
    public T join() {
        ReplyGuard guard = beginWait();
        try {
            return super.join();
        } finally {
            endWait(guard);
        }
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        ReplyGuard guard = beginWait();
        try {
            return super.get();
        } finally {
            endWait(guard);
        }
    }

    /** Fails at once as the others do. But since it ends by itself, it makes no other wait endless. */
    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        endWait(beginWait());
        return super.get(timeout, unit);
    }

    private @Nullable ReplyGuard beginWait() {
        ReplyGuard guard = isDone() || root.isDone() ? null : ring.guard();
        if (guard != null && !guard.beginWait(root)) {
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
