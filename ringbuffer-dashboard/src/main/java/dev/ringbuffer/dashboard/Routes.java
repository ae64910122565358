package dev.ringbuffer.dashboard;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.web.ExposableWebEndpoint;
import org.springframework.util.StringUtils;
import org.springframework.web.util.UriUtils;

/**
 * Where Actuator has put the two endpoints, and what it lets through. The URLs are relative and stay below Actuator's
 * base path, so they hold under any context path, port or proxy.
 */
final class Routes {

    private static final EndpointId DASHBOARD = EndpointId.of(RingDashboardEndpoint.ID);
    private static final EndpointId RINGS = EndpointId.of("ringbuffers");

    /** Asked at each request, since the dashboard is itself among the endpoints. */
    private final Supplier<Collection<ExposableWebEndpoint>> exposed;

    Routes(Supplier<Collection<ExposableWebEndpoint>> exposed) {
        this.exposed = exposed;
    }

    /** The page's URL has no closing slash, so what lies below it is reached through its last segment. */
    String fromPageToItsDirectory() {
        List<String> page = segmentsOfPage();
        return page.isEmpty() ? "." : "./" + page.get(page.size() - 1);
    }

    /** Empty unless {@code ringbuffers} is exposed and may be read. */
    Optional<String> fromDirectoryToRings() {
        return find(RINGS)
                .map(rings -> "./" + "../".repeat(segmentsOfPage().size()) + String.join("/", segmentsOf(rings)));
    }

    /** Actuator has already removed the operations that the access settings forbid. */
    boolean ringsAreWritable() {
        return find(RINGS).stream()
                .flatMap(rings -> rings.getOperations().stream())
                .anyMatch(operation -> operation.getType() == OperationType.WRITE);
    }

    private List<String> segmentsOfPage() {
        return segmentsOf(find(DASHBOARD).orElseThrow());
    }

    private Optional<ExposableWebEndpoint> find(EndpointId id) {
        return exposed.get().stream()
                .filter(endpoint -> endpoint.getEndpointId().equals(id))
                .findFirst();
    }

    private static List<String> segmentsOf(ExposableWebEndpoint endpoint) {
        return Stream.of(StringUtils.tokenizeToStringArray(endpoint.getRootPath(), "/"))
                .map(segment -> UriUtils.encodePathSegment(segment, StandardCharsets.UTF_8))
                .toList();
    }
}
