package dev.ringbuffer.spring.internal.endpoint;

import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.jmx.annotation.EndpointJmxExtension;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** JMX has no status codes, so what would be an error over HTTP is an exception here. */
@EndpointJmxExtension(endpoint = RingBuffersEndpoint.class)
public class RingBuffersJmxExtension {

    private final RingBuffersEndpoint endpoint;

    public RingBuffersJmxExtension(RingBuffersEndpoint endpoint) {
        this.endpoint = endpoint;
    }

    @ReadOperation
    public Map<String, ?> ring(@Selector String name) {
        Map<String, ?> ring = endpoint.ring(name);
        if (ring == null) {
            throw unknown(name);
        }
        return ring;
    }

    @ReadOperation
    public Map<String, ?> events(
            @Selector String name, @Selector String view, @org.springframework.lang.Nullable Integer limit) {
        Map<String, ?> events = endpoint.events(name, view, limit);
        if (events == null) {
            throw endpoint.ring(name) == null
                    ? unknown(name)
                    : refusal("The view must be events, on a ring with expose-events");
        }
        return events;
    }

    @WriteOperation
    public WebEndpointResponse<Map<String, ?>> act(@Selector String name, String action) {
        return checked(
                name,
                OwnAction.isOverridden(endpoint) ? endpoint.act(name, action) : endpoint.act(name, action, null, null));
    }

    /** An operation of its own, since JMX has no optional parameters. */
    @WriteOperation
    public WebEndpointResponse<Map<String, ?>> replay(@Selector String name, int limit) {
        refuseIfOverridden("limit");
        return checked(name, endpoint.act(name, "replay", limit, null));
    }

    @WriteOperation
    public WebEndpointResponse<Map<String, ?>> actOnGroup(@Selector String name, String group, String action) {
        refuseIfOverridden("group");
        return checked(name, endpoint.act(name, action, null, group));
    }

    private void refuseIfOverridden(String parameter) {
        if (OwnAction.isOverridden(endpoint)) {
            throw refusal("The application's endpoint takes no " + parameter);
        }
    }

    private static WebEndpointResponse<Map<String, ?>> checked(
            String name, WebEndpointResponse<Map<String, ?>> response) {
        if (response.getStatus() >= WebEndpointResponse.STATUS_BAD_REQUEST) {
            Map<String, ?> body = response.getBody();
            throw body == null ? unknown(name) : refusal(String.valueOf(body.get("error")));
        }
        return response;
    }

    private static InvalidEndpointRequestException unknown(String name) {
        return refusal("There is no ring '" + name + "'");
    }

    private static InvalidEndpointRequestException refusal(String reason) {
        return new InvalidEndpointRequestException(reason, reason);
    }
}
