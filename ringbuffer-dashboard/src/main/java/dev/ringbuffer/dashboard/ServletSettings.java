package dev.ringbuffer.dashboard;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Serves the {@link Settings} in a servlet application. */
@EndpointWebExtension(endpoint = RingDashboardEndpoint.class)
class ServletSettings {

    private static final String TOKEN_ATTRIBUTE = "org.springframework.security.web.csrf.CsrfToken";

    private final Routes routes;

    ServletSettings(Routes routes) {
        this.routes = routes;
    }

    @ReadOperation
    public @Nullable Map<String, Object> settings(@Selector String name) {
        return name.equals(Settings.PATH) ? Settings.of(routes, routes.ringsAreWritable() ? csrf() : null) : null;
    }

    /** Reading the token makes its repository save it, in the session or in a cookie. */
    private static Settings.@Nullable Csrf csrf() {
        Object attribute = RequestContextHolder.currentRequestAttributes()
                .getAttribute(TOKEN_ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
        if (attribute == null) {
            return null; // before the cast, whose class may be absent
        }
        CsrfToken token = (CsrfToken) attribute;
        return new Settings.Csrf(token.getHeaderName(), token.getToken());
    }
}
