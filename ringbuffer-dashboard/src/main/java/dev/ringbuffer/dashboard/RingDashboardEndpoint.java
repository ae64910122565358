package dev.ringbuffer.dashboard;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.io.Resource;

/** {@code /actuator/ringdashboard}, and {@code assets/…} below it. A null answer is a 404. */
@WebEndpoint(id = RingDashboardEndpoint.ID, defaultAccess = Access.READ_ONLY)
class RingDashboardEndpoint {

    static final String ID = "ringdashboard";

    private final Routes routes;

    RingDashboardEndpoint(Routes routes) {
        this.routes = routes;
    }

    @ReadOperation(produces = Assets.HTML)
    public WebEndpointResponse<Resource> page() throws IOException {
        return Assets.page(routes.fromPageToItsDirectory());
    }

    @ReadOperation(produces = {Assets.SCRIPT, Assets.STYLE, Assets.IMAGE})
    public @Nullable WebEndpointResponse<Resource> asset(@Selector String directory, @Selector String file) {
        return directory.equals("assets") ? Assets.find(file) : null;
    }
}
