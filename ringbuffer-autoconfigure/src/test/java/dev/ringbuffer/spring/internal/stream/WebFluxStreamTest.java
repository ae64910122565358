package dev.ringbuffer.spring.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.util.ClassUtils;

/** On Netty, which Boot would not pick with Tomcat on the class path. */
class WebFluxStreamTest extends StreamContract {

    private static final String BOOT_3 = "org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory";
    private static final String BOOT_4 = "org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory";

    @Override
    SpringApplicationBuilder onItsServer(SpringApplicationBuilder application) {
        Class<?> netty = ClassUtils.resolveClassName(ClassUtils.isPresent(BOOT_3, null) ? BOOT_3 : BOOT_4, null);
        return application
                .web(WebApplicationType.REACTIVE)
                .properties("spring.reactor.netty.shutdown-quiet-period=0")
                .initializers(context -> ((GenericApplicationContext) context).registerBean(netty));
    }

    @Test
    void webTestClientGetsTheEventsWithoutAServer() {
        offer(7);

        assertThat(WebTestClient.bindToApplicationContext(context)
                        .build()
                        .get()
                        .uri("/feed")
                        .exchange()
                        .returnResult(new ParameterizedTypeReference<ServerSentEvent<String>>() {})
                        .getResponseBody()
                        .filter(event -> event.event() == null)
                        .map(ServerSentEvent::data)
                        .blockFirst(Duration.ofSeconds(30)))
                .isEqualTo("7");
    }
}
