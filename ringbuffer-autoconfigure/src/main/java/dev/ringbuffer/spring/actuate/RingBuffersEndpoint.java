package dev.ringbuffer.spring.actuate;

import dev.ringbuffer.spring.internal.deadletter.Replay;
import dev.ringbuffer.spring.internal.deadletter.Skip;
import dev.ringbuffer.spring.internal.dump.FlightRecorder;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.json.RingJson;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** {@code /actuator/ringbuffers}. A null answer is a 404. */
@Endpoint(id = "ringbuffers", defaultAccess = Access.READ_ONLY)
public class RingBuffersEndpoint {

    private static final int DEFAULT_LIMIT = 50;

    private final Supplier<BeanFactory> beans;

    /** Shows the rings of the context that has these beans. */
    @Autowired
    public RingBuffersEndpoint(BeanFactory beans) {
        this.beans = () -> beans;
    }

    /**
     * Takes the three beans of these types.
     *
     * @deprecated use {@link #RingBuffersEndpoint(BeanFactory)}
     */
    @Deprecated(since = "0.2.0")
    public RingBuffersEndpoint(
            dev.ringbuffer.spring.support.RingRegistry registry,
            dev.ringbuffer.spring.support.EventJson json,
            dev.ringbuffer.spring.support.Dumps dumps) {
        this.beans = () -> registry.beans(); // lazily, since a subclass that overrides everything may pass null
    }

    private RingRegistry registry() {
        return beans.get().getBean(RingRegistry.class);
    }

    @ReadOperation
    public Map<String, ?> rings() {
        Map<String, Object> rings = new LinkedHashMap<>();
        registry().all().forEach(ring -> rings.put(ring.name(), describe(ring)));
        return OperationResponseBody.of(Map.of("rings", rings));
    }

    @ReadOperation
    public @Nullable Map<String, ?> ring(@Selector String name) {
        ManagedRing ring = registry().find(name);
        return ring == null ? null : OperationResponseBody.of(describe(ring));
    }

    private Map<String, @Nullable Object> describe(ManagedRing ring) {
        List<String> actions = new ArrayList<>();
        if (ring.hasListeners()) {
            actions.addAll(List.of("pause", "resume"));
        }
        actions.add("clear");
        boolean hasLetters = ring.holdsDeadLetters() && ring.oldest().isPresent();
        if (ring.hasListeners() || hasLetters) {
            actions.add("skip");
        }
        if (hasLetters) {
            actions.add("replay");
        }
        if (beans.get().getBean(FlightRecorder.class).canDump(ring)) {
            actions.add("dump");
        }
        Map<String, @Nullable Object> json = RingJson.of(ring);
        json.put("exposeEvents", ring.settings().exposeEvents());
        json.put("actions", actions);
        return json;
    }

    /** Boot 3.5 takes only Spring's own annotation for a sign that a parameter is optional. */
    @ReadOperation
    public @Nullable Map<String, ?> events(
            @Selector String name, @Selector String view, @org.springframework.lang.Nullable Integer limit) {
        ManagedRing ring = registry().find(name);
        if (ring == null || !view.equals("events") || !ring.settings().exposeEvents()) {
            return null;
        }
        if (limit != null && limit < 0) {
            throw badRequest("limit must not be negative");
        }
        List<?> events = new ArrayList<>(ring.newest(limit == null ? DEFAULT_LIMIT : limit));
        Collections.reverse(events);
        EventJson json = beans.get().getBean(EventJson.class);
        return OperationResponseBody.of(EventJson.object(
                "events",
                events.stream().map(json::of).toList(),
                "types",
                events.stream().map(event -> event.getClass().getTypeName()).toList()));
    }

    /**
     * An action without a limit or a group. If a subclass overrides this, its method is the operation, and knows
     * neither.
     */
    public WebEndpointResponse<Map<String, ?>> act(@Selector String name, String action) {
        return perform(name, action, null, null);
    }

    /**
     * {@code limit} is for {@code replay}, which otherwise takes all letters. {@code group} is for {@code pause},
     * {@code resume} and {@code skip}, which otherwise act on all groups of a journal.
     */
    @WriteOperation
    public WebEndpointResponse<Map<String, ?>> act(
            @Selector String name,
            String action,
            @org.springframework.lang.Nullable Integer limit,
            @org.springframework.lang.Nullable String group) {
        return perform(name, action, limit, group);
    }

    private WebEndpointResponse<Map<String, ?>> perform(
            String name, String action, @Nullable Integer limit, @Nullable String group) {
        ManagedRing ring = registry().find(name);
        if (ring == null) {
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
        }
        if (limit != null && action.equals("skip")) {
            throw badRequest("skip takes no limit");
        }
        Group only = group == null ? null : groupFor(action, ring, group);
        Map<String, @Nullable Object> outcome = new LinkedHashMap<>();
        switch (action) {
            case "pause" -> setPaused(ring, only, true);
            case "resume" -> setPaused(ring, only, false);
            case "clear" -> ring.ring().clear();
            case "skip" ->
                outcome.put(
                        "skipped", Skip.run(ring, only == null ? ring.groups().all() : List.of(only)));
            case "replay" -> outcome.putAll(replay(ring, limit == null ? Integer.MAX_VALUE : limit));
            case "dump" -> {
                return dump(ring);
            }
            default -> throw badRequest("action must be pause, resume, clear, skip, replay or dump");
        }
        outcome.putAll(describe(ring));
        return new WebEndpointResponse<>(OperationResponseBody.of(outcome));
    }

    private static Group groupFor(String action, ManagedRing ring, String group) {
        if (!List.of("pause", "resume", "skip").contains(action)) {
            throw badRequest("Only pause, resume and skip take a group");
        }
        try {
            return ring.groups().get(group);
        } catch (IllegalArgumentException e) {
            throw badRequest(String.valueOf(e.getMessage()));
        }
    }

    private static void setPaused(ManagedRing ring, @Nullable Group only, boolean paused) {
        if (only == null) {
            ring.groups().setPaused(paused);
        } else {
            only.setPaused(paused);
        }
    }

    private Map<String, ?> replay(ManagedRing ring, int limit) {
        try {
            Replay.Result result = Replay.run(registry(), ring, limit);
            return result.stopped() == null
                    ? Map.of("replayed", result.replayed())
                    : EventJson.object("replayed", result.replayed(), "stopped", result.stopped());
        } catch (IllegalArgumentException e) {
            throw badRequest(String.valueOf(e.getMessage()));
        }
    }

    private WebEndpointResponse<Map<String, ?>> dump(ManagedRing ring) {
        FlightRecorder recorder = beans.get().getBean(FlightRecorder.class);
        if (!recorder.canDump(ring)) {
            throw badRequest("The ring has no dump.directory");
        }
        FlightRecorder.Result result = recorder.dump(ring);
        return switch (result.status()) {
            case WRITTEN -> new WebEndpointResponse<>(Map.of("file", String.valueOf(result.file())));
            case TOO_SOON ->
                new WebEndpointResponse<>(
                        Map.of("error", "The last dump was less than dump.min-interval ago"),
                        WebEndpointResponse.STATUS_TOO_MANY_REQUESTS);
            case FAILED ->
                new WebEndpointResponse<>(
                        Map.of("error", "The dump could not be written; the log says why"),
                        WebEndpointResponse.STATUS_INTERNAL_SERVER_ERROR);
        };
    }

    private static InvalidEndpointRequestException badRequest(String reason) {
        return new InvalidEndpointRequestException(reason, reason);
    }
}
