package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.stream.MvcStreams;
import dev.ringbuffer.spring.internal.stream.OpenStreams;
import dev.ringbuffer.spring.internal.stream.WebFluxStreams;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Journals as server-sent events, in the web stack that the application runs on. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
class StreamConfiguration {

    @Bean
    OpenStreams ringBufferOpenStreams(ApplicationContext context, EventJson json) {
        return new OpenStreams(context, json);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
    static class Mvc {

        @Bean
        MvcStreams ringBufferMvcStreams(OpenStreams streams) {
            return new MvcStreams(streams);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @ConditionalOnClass(name = "org.springframework.web.reactive.DispatcherHandler")
    static class WebFlux {

        @Bean
        WebFluxStreams ringBufferWebFluxStreams(OpenStreams streams) {
            return new WebFluxStreams(streams);
        }
    }
}
