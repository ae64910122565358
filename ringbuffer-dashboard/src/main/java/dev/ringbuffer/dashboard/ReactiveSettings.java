package dev.ringbuffer.dashboard;

import java.util.Map;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import reactor.core.publisher.Mono;

/** Serves the {@link Settings} in a WebFlux application. */
@EndpointWebExtension(endpoint = RingDashboardEndpoint.class)
class ReactiveSettings {

    /** The key in Reactor's context of a {@code Mono<Settings.Csrf>}, which {@link ReactiveCsrfFilter} puts there. */
    static final String CSRF = ReactiveSettings.class.getName() + ".csrf";

    private final Routes routes;

    ReactiveSettings(Routes routes) {
        this.routes = routes;
    }

    @ReadOperation
    public Mono<Map<String, Object>> settings(@Selector String name) {
        if (!name.equals(Settings.PATH)) {
            return Mono.empty();
        }
        return Mono.deferContextual(context -> context.hasKey(CSRF) && routes.ringsAreWritable()
                        ? context.<Mono<Settings.Csrf>>get(CSRF)
                        : Mono.<Settings.Csrf>empty())
                .map(csrf -> Settings.of(routes, csrf))
                .switchIfEmpty(Mono.fromSupplier(() -> Settings.of(routes, null)));
    }
}
