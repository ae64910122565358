package dev.ringbuffer.dashboard;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.csrf.CookieServerCsrfTokenRepository;
import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.security.web.server.csrf.ServerCsrfTokenRequestHandler;
import org.springframework.security.web.server.csrf.XorServerCsrfTokenRequestAttributeHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

class WebFluxSecurity {

    @Bean
    SecurityWebFilterChain chain(ServerHttpSecurity http, @Value("${guard:OPEN}") Guard guard) {
        if (guard == Guard.OPEN) {
            return http.csrf(csrf -> csrf.disable()).build();
        }
        if (guard == Guard.COOKIE) {
            http.csrf(csrf -> csrf.csrfTokenRepository(new CookieServerCsrfTokenRepository()));
        }
        if (guard == Guard.SINGLE_PAGE) {
            http.csrf(csrf -> csrf.csrfTokenRepository(CookieServerCsrfTokenRepository.withHttpOnlyFalse())
                    .csrfTokenRequestHandler(new SinglePageHandler()));
        }
        return http.authorizeExchange(exchanges -> exchanges
                        .pathMatchers(HttpMethod.POST, "/*/*/failed")
                        .hasRole("ADMIN")
                        .anyExchange()
                        .authenticated())
                .formLogin(Customizer.withDefaults())
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(Guard.POLICY)))
                .build();
    }

    private static final class SinglePageHandler implements ServerCsrfTokenRequestHandler {
        private final ServerCsrfTokenRequestHandler masking = new XorServerCsrfTokenRequestAttributeHandler();

        @Override
        public void handle(ServerWebExchange exchange, Mono<CsrfToken> token) {
            masking.handle(exchange, token);
        }

        @Override
        public Mono<String> resolveCsrfTokenValue(ServerWebExchange exchange, CsrfToken token) {
            return Mono.justOrEmpty(exchange.getRequest().getHeaders().getFirst(token.getHeaderName()))
                    .switchIfEmpty(masking.resolveCsrfTokenValue(exchange, token));
        }
    }
}
