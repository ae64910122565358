package dev.ringbuffer.request;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.ReplyGuard;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * After Keir Fraser's ring from Xen: a request holds its slot until its response is made, under free-running counters.
 *
 * <pre>
 *      responses        taken         requests       responses + capacity
 *          v              v              v               v
 *   | free | being served |   waiting    |     free      |
 * </pre>
 *
 * <p><b>Invariant.</b> {@code responses <= requests <= responses + capacity}. Xen has one thread at each end; here many
 * ask and many serve, so the waiting calls stand in an MPMC ring, and responses may come in any order. A response never
 * enters a slot: it goes to the request's future, where Xen writes it over the request with the request's id. Each call
 * moves the response counter exactly once: before its reply completes the future or, if its caller gave up, when it is
 * skipped.
 *
 * <p><b>Linearization and progress.</b> A request is admitted by a CAS on the request counter; the rest is the MPMC
 * ring's. That ring refuses every write after it is closed, so the sweep that follows closing misses no call.
 */
final class XenRing<Q, R> extends AbstractRing implements RequestRing<Q, R>, Snapshots {

    private final Ring<Call> waiting;
    private final Feed waitingFeed;
    private final int capacity;
    private final Cursor requests = new Cursor();

    /** The calls that have given up their slots. */
    private final PaddedLong responses = new PaddedLong();

    private final PaddedLong consumed = new PaddedLong();
    private final AtomicLong discarded = new AtomicLong();
    private volatile @Nullable ReplyGuard guard;

    XenRing(String name, int capacity) {
        this(Ring.<XenRing<Q, R>.Call>builder(name)
                .mode(Mode.MPMC)
                .capacity(capacity)
                .build());
    }

    private XenRing(Ring<Call> waiting) {
        super(
                waiting.name(),
                Mode.REQUEST_RESPONSE.label(),
                ((Source) waiting).feed().arrivals());
        this.waiting = waiting;
        this.waitingFeed = ((Source) waiting).feed();
        this.capacity = waiting.capacity();
    }

    @Override
    public Mode mode() {
        return Mode.REQUEST_RESPONSE;
    }

    @Override
    public Reply<R> request(Q request) {
        Call call = new Call(Objects.requireNonNull(request, "request"));
        if (!admit()) {
            countRejected();
            call.future.completeExceptionally(refusal(isClosed() ? "is closed" : "is full"));
        } else if (!waiting.offer(call)) { // it has room for every admitted call, so it is closed
            countRejected();
            call.fail(refusal("is closed"));
        }
        return call.future;
    }

    /** Null until loops serve this ring. */
    @Nullable
    ReplyGuard guard() {
        return guard;
    }

    private boolean admit() {
        for (int collisions = 0; ; collisions++) {
            long position = requests.getVolatile();
            if (position >= requests.limitAcquire()) {
                long limit = responses.getVolatile() + capacity;
                if (position >= limit) {
                    return false;
                }
                requests.limitRelease(limit);
            }
            if (requests.compareAndSet(position, position + 1)) {
                return true;
            }
            Backoff.afterCollision(collisions);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public CompletableFuture<R> request(Q request, Duration timeout) {
        long nanos = Waiters.nanos(timeout);
        Reply<R> reply = request(request);
        reply.markAsTimed();
        if (!reply.isDone()) {
            // A timer of its own: before Java 21, orTimeout keeps its task when the future fails for another reason.
            CompletableFuture<Boolean> timer =
                    new CompletableFuture<Boolean>().completeOnTimeout(true, nanos, TimeUnit.NANOSECONDS);
            timer.thenAccept(expired -> {
                if (expired) {
                    reply.completeExceptionally(
                            new TimeoutException("Ring '" + name() + "' gave no reply within " + timeout));
                }
            });
            reply.whenComplete((value, error) -> timer.complete(false));
        }
        return reply;
    }

    @Override
    public int serve(Function<? super Q, ? extends R> handler, int limit) {
        Checks.drain(handler, limit);
        return handOver(
                call -> {
                    try {
                        call.reply(handler.apply(call.request()));
                    } catch (Throwable e) {
                        call.fail(e);
                    }
                },
                limit);
    }

    @Override
    public int serveBatch(Function<List<Q>, Map<Q, R>> handler, int limit) {
        Checks.drain(handler, limit);
        List<Call> calls = new ArrayList<>();
        if (handOver(calls::add, limit) > 0) {
            try {
                Map<Q, R> replies = handler.apply(
                        calls.stream().map(Call::request).collect(Collectors.toCollection(ArrayList::new)));
                Objects.requireNonNull(replies, "The handler returned no map");
                calls.forEach(call -> call.replyFromBatch(replies));
            } catch (Throwable e) {
                calls.forEach(call -> call.fail(e));
            }
        }
        return calls.size();
    }

    /** Looks at no more calls than the ring holds, so that replies which ask again cannot keep it going. */
    private int handOver(Consumer<Call> server, int limit) {
        int handed = 0;
        BooleanSupplier done = waitingFeed.mark();
        for (Call call; handed < limit && !done.getAsBoolean() && (call = waiting.poll()) != null; ) {
            if (call.hasExpired()) {
                discarded.incrementAndGet();
                call.freeSlot();
            } else {
                consumed.addAtomically(1);
                handed++;
                server.accept(call);
            }
        }
        return handed;
    }

    @Override
    public int clear() {
        return failWaiting("was cleared");
    }

    @Override
    public void close() {
        waiting.close();
        markClosed();
        failWaiting("is closed");
    }

    private int failWaiting(String reason) {
        RejectedExecutionException refusal = refusal(reason); // first: without memory for it, no call may have left
        int failed = waiting.drain(
                call -> {
                    discarded.incrementAndGet();
                    call.fail(refusal);
                },
                Integer.MAX_VALUE);
        List<Object> setAside = dropSetAside();
        setAside.forEach(call -> ((Envelope) call).fail(refusal));
        return failed + setAside.size();
    }

    private RejectedExecutionException refusal(String reason) {
        return new RejectedExecutionException("Ring '" + name() + "' " + reason);
    }

    @Override
    public RingStats stats() {
        RingStats slots = waiting.stats();
        double fill = Math.max(0, requests.getVolatile() - responses.getVolatile()) / (double) capacity;
        return new RingStats(
                capacity,
                slots.size(),
                slots.peakSize(),
                fill,
                slots.accepted(),
                rejected(),
                consumed.getVolatile(),
                0,
                discarded.get());
    }

    @Override
    public List<?> newest(int limit) {
        return ((Snapshots) waiting).newest(limit).stream().map(Envelope::open).toList();
    }

    @Override
    protected long accepted() {
        return waitingFeed.end();
    }

    @Override
    public boolean isEmpty() {
        return waitingFeed.isEmpty();
    }

    @Override
    public Feed feed() {
        return new RequestFeed();
    }

    private final class RequestFeed extends OnlyFeed {

        @Override
        public int take(Hand hand, int limit) {
            return handOver(hand::add, limit);
        }

        @Override
        public long position() {
            return waitingFeed.position();
        }

        @Override
        public int capacity() {
            return capacity;
        }

        @Override
        public boolean eventsExpire() {
            return true;
        }

        @Override
        public void guardReplies(ReplyGuard loops) {
            guard = loops;
        }
    }

    /** A request, and the way back to its caller. */
    private final class Call extends Envelope {
        final Reply<R> future = new Reply<>(XenRing.this);
        private final AtomicBoolean holdsSlot = new AtomicBoolean(true);

        Call(Q request) {
            super(request, writersContext());
        }

        @SuppressWarnings("unchecked")
        Q request() {
            return (Q) event();
        }

        /** Once only: at a shutdown's timeout, the failure races with the listener's late reply. */
        void freeSlot() {
            if (holdsSlot.getAndSet(false)) {
                responses.addAtomically(1);
            }
        }

        @Override
        public boolean hasExpired() {
            return future.isDone();
        }

        @Override
        @SuppressWarnings("unchecked")
        public void reply(@Nullable Object result) {
            freeSlot();
            future.complete((R) result);
        }

        @Override
        public void replyFromBatch(@Nullable Object result) {
            reply(result instanceof Map<?, ?> replies ? replies.get(event()) : null);
        }

        @Override
        public void fail(Throwable error) {
            freeSlot();
            future.completeExceptionally(error);
        }
    }
}
