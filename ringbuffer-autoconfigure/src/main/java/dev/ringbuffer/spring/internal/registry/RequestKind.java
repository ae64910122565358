package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.request.RequestRing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A {@link RequestRing}. Each event has a caller who waits for its one reply. */
public record RequestKind() implements RingKind {

    @Override
    public Class<?> api() {
        return RequestRing.class;
    }

    @Override
    public List<Misfit> misfits() {
        String problem = "contradicts mode request-response";
        return Stream.concat(
                        RecordKind.OWN_KEYS.stream()
                                .map(key -> new Misfit(key, problem, "Remove it, or use another mode.")),
                        Stream.of(
                                new Misfit(
                                        "kafka.topic", problem, "Remove it: a request needs a listener that replies."),
                                new Misfit("conflate-by", problem, "Remove it: each request needs its own reply."),
                                new Misfit("capture.max-wait", problem, "Remove it: a request never waits for room.")))
                .toList();
    }

    @Override
    public RingWriter writer(ManagedRing ring, String user, Duration maxWait) {
        throw ring.refuse(
                user,
                "would send requests whose replies nobody gets",
                "Inject the RequestRing and call request, or name another ring.");
    }

    @Override
    public void checkBatchResult(ManagedRing ring, String user, Class<?> result) {
        if (result != void.class && result != Void.class && !Map.class.isAssignableFrom(result)) {
            throw ring.refuse(
                    user,
                    "answers a batch with a " + result.getSimpleName(),
                    "Return a Map from request to reply: a position in a list could be another caller's.");
        }
    }

    @Override
    public void checkManyResults(ManagedRing ring, String user) {
        throw ring.refuse(
                user,
                "returns a stream, but a request has one reply",
                "Collect it into one value, such as a Mono of a List.");
    }

    @Override
    public void checkRoomFor(ManagedRing ring, Listener listener) {
        if (ring.hasListeners()) {
            throw ring.refuse(
                    "The listener " + listener.name(),
                    "is its second, but a request has one reply",
                    "Keep one listener.");
        }
    }

    @Override
    public String whyNoReplay() {
        return "a request ring, whose caller was told that it failed";
    }

    @Override
    public void releaseWriters(ManagedRing ring) {
        ring.close();
    }

    @Override
    public void closeKeepingContents(NamedRing ring) {
        // Closing would fail the waiting requests.
    }
}
