package dev.ringbuffer.dashboard;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRequestHandler;
import org.springframework.security.web.csrf.XorCsrfTokenRequestAttributeHandler;

class MvcSecurity {

    @Bean
    SecurityFilterChain chain(HttpSecurity http, @Value("${guard:OPEN}") Guard guard) throws Exception {
        if (guard == Guard.OPEN) {
            return http.csrf(csrf -> csrf.disable()).build();
        }
        if (guard == Guard.COOKIE) {
            http.csrf(csrf -> csrf.csrfTokenRepository(new CookieCsrfTokenRepository()));
        }
        if (guard == Guard.SINGLE_PAGE) {
            http.csrf(csrf -> csrf.csrfTokenRepository(CookieCsrfTokenRepository.withHttpOnlyFalse())
                    .csrfTokenRequestHandler(new SinglePageHandler()));
        }
        return http.authorizeHttpRequests(requests -> requests.requestMatchers(HttpMethod.POST, "/*/*/failed")
                        .hasRole("ADMIN")
                        .anyRequest()
                        .authenticated())
                .formLogin(Customizer.withDefaults())
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(Guard.POLICY)))
                .build();
    }

    private static final class SinglePageHandler implements CsrfTokenRequestHandler {
        private final CsrfTokenRequestHandler masking = new XorCsrfTokenRequestAttributeHandler();

        @Override
        public void handle(HttpServletRequest request, HttpServletResponse response, Supplier<CsrfToken> token) {
            masking.handle(request, response, token);
        }

        @Override
        public String resolveCsrfTokenValue(HttpServletRequest request, CsrfToken token) {
            String header = request.getHeader(token.getHeaderName());
            return header != null ? header : masking.resolveCsrfTokenValue(request, token);
        }
    }
}
