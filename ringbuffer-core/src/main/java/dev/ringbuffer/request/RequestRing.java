package dev.ringbuffer.request;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.Checks;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * A ring in which a request holds its slot until it is answered, so that the capacity bounds the calls in flight: those
 * waiting and those being served. Every future completes. A slot is free again before its reply completes the future,
 * whose dependent stages run on the serving thread unless they are asynchronous.
 *
 * <p>If a listener waits for a reply that only its own loop could give, the request fails at once with an
 * {@link IllegalStateException}. That is seen for {@code join} and {@code get} on the request's future and on the
 * stages made from it, but not behind {@code allOf}, or as the argument of another future's stage.
 *
 * <p>In {@link #stats()}, a request is consumed when it is handed to a handler. One that was cancelled or timed out is
 * skipped when its turn comes, and counts as discarded from then on. The size is the requests that wait; the fill also counts those being served.
 *
 * @param <Q> the type of the requests; {@code null} is refused with {@link NullPointerException}
 * @param <R> the type of the replies, which may be null
 */
public interface RequestRing<Q, R> extends NamedRing {

    /** Starts a ring for 4096 calls in flight. */
    static <Q, R> Builder<Q, R> builder(String name) {
        return new Builder<>(name);
    }

    /** Never waits. When the ring is full or closed, the future fails with {@link RejectedExecutionException}. */
    CompletableFuture<R> request(Q request);

    /**
     * The future also fails with {@link TimeoutException} if it is unanswered after {@code timeout}. As with {@link
     * CompletableFuture#orTimeout}, that happens on the JVM's one timer thread, which dependent stages must not block.
     */
    CompletableFuture<R> request(Q request, Duration timeout);

    /**
     * Answers the waiting requests, up to {@code limit}, one at a time, and returns how many it handed over. What the
     * handler throws fails that request, and is not rethrown.
     */
    int serve(Function<? super Q, ? extends R> handler, int limit);

    /**
     * Answers the waiting requests, up to {@code limit}, with one call, and returns how many it handed over. Replies go
     * by key, never by position; a missing key gives null. Equal requests are each in the list, and share one reply.
     * What the handler throws fails the requests of that call.
     */
    int serveBatch(Function<List<Q>, Map<Q, R>> handler, int limit);

    /** Fails the waiting requests with {@link RejectedExecutionException}, and counts them as discarded. */
    @Override
    int clear();

    /** Refuses further requests, and then does as {@link #clear()}. Those being served still get their replies. */
    @Override
    void close();

    /**
     * The settings of a request ring.
     *
     * @param <Q> the type of the requests
     * @param <R> the type of the replies
     */
    final class Builder<Q, R> {
        private final String name;
        private int capacity = Checks.DEFAULT_CAPACITY;

        private Builder(String name) {
            this.name = Objects.requireNonNull(name, "name");
        }

        /** The exact number of calls in flight, from 1 to 2<sup>26</sup>. The default is 4096. */
        public Builder<Q, R> capacity(int capacity) {
            this.capacity = capacity;
            return this;
        }

        /**
         * Builds the ring.
         *
         * @throws IllegalArgumentException if the capacity is out of range
         */
        public RequestRing<Q, R> build() {
            return new XenRing<>(name, capacity);
        }
    }
}
