package dev.ringbuffer.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.NestedExceptionUtils;

/** Applications for the tests. They name no class that moved in Boot 4, so that the same tests run on both lines. */
public final class Apps {

    /** All of Boot's auto-configuration, and no scanning. */
    @SpringBootConfiguration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    public static class Everything {}

    private Apps() {}

    /** The starter alone. Properties are below {@code ringbuffer.rings}. */
    public static ApplicationContextRunner rings(String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(RingBufferAutoConfiguration.class))
                .withPropertyValues(Stream.of(properties)
                        .map(property -> "ringbuffer.rings." + property)
                        .toArray(String[]::new));
    }

    /** A whole application without a web server. */
    public static SpringApplicationBuilder application(Class<?>... beans) {
        return new SpringApplicationBuilder(Everything.class)
                .sources(beans)
                .registerShutdownHook(false)
                .web(org.springframework.boot.WebApplicationType.NONE)
                .properties("spring.main.banner-mode=off", "server.address=127.0.0.1", "server.port=0");
    }

    public static SpringApplicationBuilder webApplication(Class<?>... beans) {
        return application(beans)
                .web(org.springframework.boot.WebApplicationType.SERVLET)
                .properties("management.endpoints.web.exposure.include=*");
    }

    public static Ring<Object> ring(ApplicationContext context, String name) {
        return context.getBean(Rings.class).get(name, Object.class);
    }

    public static DrainStats loops(ApplicationContext context, String name) {
        return context.getBean(RingRegistry.class).get(name).drainStats();
    }

    public static void offer(ApplicationContext context, String name, Object... events) {
        Stream.of(events)
                .forEach(event -> assertThat(ring(context, name).offer(event)).isTrue());
    }

    public static void flush(ApplicationContext context) {
        assertThat(context.getBean(Rings.class).flush(Duration.ofSeconds(30))).isTrue();
    }

    public static void eventually(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(condition);
    }

    public static List<Thread> threads(String prefix) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith(prefix))
                .toList();
    }

    /** Start-up fails, and both the exception and Boot's failure report have all these words. */
    public static void assertRefused(ApplicationContextRunner runner, String... words) {
        runner.run(context -> {
            assertThat(context).hasFailed();
            Throwable failure = context.getStartupFailure();
            assertThat(NestedExceptionUtils.getMostSpecificCause(failure))
                    .isInstanceOf(RingConfigurationException.class)
                    .hasMessageContainingAll(words);
            var analysis = new RingConfigurationFailureAnalyzer().analyze(failure);
            assertThat(analysis.getAction()).isNotBlank();
            assertThat(analysis.getDescription() + analysis.getAction()).contains(words);
        });
    }

    public static HttpResponse<String> get(ApplicationContext context, String path) throws Exception {
        return send(request(context, path));
    }

    public static HttpResponse<String> post(ApplicationContext context, String path, String json) throws Exception {
        return send(request(context, path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    private static HttpRequest.Builder request(ApplicationContext context, String path) {
        return HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    /** The properties in the configuration metadata that the build has made. */
    static List<Map<String, Object>> propertyMetadata() throws IOException {
        return JsonPath.read(new File("target/classes/META-INF/spring-configuration-metadata.json"), "properties");
    }
}
