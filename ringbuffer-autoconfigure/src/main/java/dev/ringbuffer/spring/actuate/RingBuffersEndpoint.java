package dev.ringbuffer.spring.actuate;

import dev.ringbuffer.spring.internal.dump.FlightRecorder;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.json.RingJson;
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
        registry().all().forEach(ring -> rings.put(ring.name(), RingJson.of(ring)));
        return OperationResponseBody.of(Map.of("rings", rings));
    }

    @ReadOperation
    public @Nullable Map<String, ?> ring(@Selector String name) {
        ManagedRing ring = registry().find(name);
        return ring == null ? null : OperationResponseBody.of(RingJson.of(ring));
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
        return OperationResponseBody.of(
                Map.of("events", events.stream().map(json::of).toList()));
    }

    @WriteOperation
    public WebEndpointResponse<Map<String, ?>> act(@Selector String name, String action) {
        ManagedRing ring = registry().find(name);
        if (ring == null) {
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
        }
        switch (action) {
            case "pause" -> ring.defaultGroup().drainer().pause();
            case "resume" -> ring.defaultGroup().drainer().resume();
            case "clear" -> ring.ring().clear();
            case "dump" -> {
                return dump(ring);
            }
            default -> throw badRequest("action must be pause, resume, clear or dump");
        }
        return new WebEndpointResponse<>(OperationResponseBody.of(RingJson.of(ring)));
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
