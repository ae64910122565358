package dev.ringbuffer.spring.context;

import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Snapshots;
import dev.ringbuffer.request.RequestRing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A request ring whose requests carry their caller's context to a single-request listener. */
public final class ContextRequestRing<Q, R> extends ForwardingSource implements RequestRing<Q, R>, Snapshots {

    private final RequestRing<Carried<Q>, R> ring;

    /** Takes over {@code empty}, a new ring from the builder. */
    @SuppressWarnings("unchecked")
    public ContextRequestRing(RequestRing<?, R> empty) {
        super(empty);
        this.ring = (RequestRing<Carried<Q>, R>) empty;
    }

    @Override
    public CompletableFuture<R> request(Q request) {
        return ring.request(new Carried<>(request));
    }

    @Override
    public CompletableFuture<R> request(Q request, Duration timeout) {
        return ring.request(new Carried<>(request), timeout);
    }

    @Override
    public int serve(Function<? super Q, ? extends R> handler, int limit) {
        Checks.drain(handler, limit);
        return ring.serve(carried -> handler.apply(carried.event), limit);
    }

    /** The ring looks replies up by the request inside the envelope, so the handler's own map will do. */
    @Override
    @SuppressWarnings("unchecked")
    public int serveBatch(Function<List<Q>, Map<Q, R>> handler, int limit) {
        Checks.drain(handler, limit);
        return ring.serveBatch(
                batch -> (Map<Carried<Q>, R>) handler.apply(
                        batch.stream().map(carried -> carried.event).collect(Collectors.toCollection(ArrayList::new))),
                limit);
    }

    @Override
    public List<?> snapshot() {
        return ((Snapshots) ring).snapshot();
    }
}
