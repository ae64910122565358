package dev.ringbuffer.dashboard;

import dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.endpoint.web.WebEndpointsSupplier;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;

/** Adds the {@code ringdashboard} endpoint to a web application that has rings and exposes it. */
@AutoConfiguration(after = RingBufferAutoConfiguration.class)
@ConditionalOnWebApplication
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnBean(value = RingBufferAutoConfiguration.class, search = SearchStrategy.CURRENT)
public final class RingDashboardAutoConfiguration {

    RingDashboardAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnAvailableEndpoint(endpoint = RingDashboardEndpoint.class, exposure = EndpointExposure.WEB)
    @ImportRuntimeHints(Assets.Hints.class)
    static class EndpointConfiguration {

        @Bean
        Routes ringDashboardRoutes(ObjectProvider<WebEndpointsSupplier> endpoints) {
            return new Routes(() -> endpoints.getObject().getEndpoints());
        }

        @Bean
        RingDashboardEndpoint ringDashboardEndpoint(Routes routes) {
            return new RingDashboardEndpoint(routes);
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
        static class ServletConfiguration {
            @Bean
            ServletSettings ringDashboardSettings(Routes routes) {
                return new ServletSettings(routes);
            }
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        static class ReactiveConfiguration {
            @Bean
            ReactiveSettings ringDashboardSettings(Routes routes) {
                return new ReactiveSettings(routes);
            }

            @Bean
            @ConditionalOnClass(name = ReactiveCsrfFilter.TOKEN_ATTRIBUTE)
            ReactiveCsrfFilter ringDashboardCsrfFilter() {
                return new ReactiveCsrfFilter();
            }
        }
    }
}
