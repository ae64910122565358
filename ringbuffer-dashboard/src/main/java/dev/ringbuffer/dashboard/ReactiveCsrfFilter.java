package dev.ringbuffer.dashboard;

import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Carries Spring Security's token to {@link ReactiveSettings}, since an Actuator operation cannot see the exchange. No
 * token is made unless that operation subscribes, so the application's own {@code …/settings} routes are not affected.
 */
final class ReactiveCsrfFilter implements WebFilter {

    static final String TOKEN_ATTRIBUTE = "org.springframework.security.web.server.csrf.CsrfToken";

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        if (!exchange.getRequest().getPath().value().endsWith("/" + Settings.PATH)) {
            return chain.filter(exchange);
        }
        Mono<Settings.Csrf> csrf = Mono.defer(
                        () -> exchange.getAttributeOrDefault(TOKEN_ATTRIBUTE, Mono.<CsrfToken>empty()))
                .map(token -> new Settings.Csrf(token.getHeaderName(), token.getToken()));
        return chain.filter(exchange).contextWrite(context -> context.put(ReactiveSettings.CSRF, csrf));
    }
}
