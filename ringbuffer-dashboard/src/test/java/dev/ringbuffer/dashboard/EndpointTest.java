package dev.ringbuffer.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.util.ClassUtils;

/** Runs on WebFlux without Spring Security. The demo's tests do the same for MVC. */
class EndpointTest {

    private static final Path RESOURCES = Path.of("src/main/resources");
    private static final String EXPOSED = "management.endpoints.web.exposure.include=*";
    private static final AutoConfigurations BOTH =
            AutoConfigurations.of(RingBufferAutoConfiguration.class, RingDashboardAutoConfiguration.class);

    private final HttpClient client = HttpClient.newHttpClient();
    private final ReactiveWebApplicationContextRunner runner =
            new ReactiveWebApplicationContextRunner().withConfiguration(BOTH).withPropertyValues(EXPOSED);

    @Test
    void servesThePageItsFilesAndItsSettingsAndNothingElse() throws IOException {
        assertThat(ClassUtils.isPresent(ReactiveCsrfFilter.TOKEN_ATTRIBUTE, null))
                .isFalse();
        try (Shop shop = new Shop(List.of(), "management.endpoint.ringbuffers.access=read-only")) {
            String page = shop.url("/actuator/ringdashboard");
            assertThat(get(page).body()).contains("src=\"./ringdashboard/assets/page.js\"");
            assertThat(get(page + "/settings").body()).isEqualTo("{\"rings\":\"./../ringbuffers\",\"writable\":false}");
            for (Path file : files()) {
                String name = file.getFileName().toString();
                if (!name.equals("page.html")) {
                    assertThat(get(page + "/assets/" + name).body()).isEqualTo(Files.readString(file));
                }
                assertThat(get(shop.url("/" + name)).statusCode()).isEqualTo(404);
            }
            assertThat(List.of("/assets/Assets.class", "/assets/page.html", "/other/page.js", "/page.js"))
                    .allSatisfy(
                            path -> assertThat(get(page + path).statusCode()).isEqualTo(404));
        }
    }

    @Test
    void mayBeTheFrontPageOfAManagementPort() {
        try (Shop shop = new Shop(
                List.of(),
                "management.server.address=127.0.0.1",
                "management.server.port=0",
                "management.endpoints.web.base-path=/",
                "management.endpoints.web.discovery.enabled=false",
                "management.endpoints.web.path-mapping.ringdashboard=/")) {
            assertThat(get(shop.url("/")).body()).contains("src=\"./assets/page.js\"");
            assertThat(get(shop.url("/assets/page.js")).statusCode()).isEqualTo(200);
            assertThat(get(shop.url("/settings")).body()).contains("\"./ringbuffers\"");
        }
    }

    @Test
    void everyFileIsOutOfPublicViewAndHasAHint() throws IOException {
        RuntimeHints hints = new RuntimeHints();
        new Assets.Hints().registerHints(hints, null);
        assertThat(files()).isNotEmpty().allSatisfy(file -> {
            String name = "dev/ringbuffer/dashboard/" + file.getFileName();
            assertThat(file).isEqualTo(RESOURCES.resolve(name));
            assertThat(RuntimeHintsPredicates.resource().forResource(name)).accepts(hints);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ringbuffer.enabled=false",
                "management.endpoints.web.exposure.include=ringbuffers",
                "management.endpoint.ringdashboard.access=NONE",
                "management.endpoints.access.max-permitted=NONE"
            })
    void isSwitchedOffBy(String property) {
        runner.run(context -> assertThat(context).hasSingleBean(RingDashboardEndpoint.class));
        runner.withPropertyValues(property)
                .run(context -> assertThat(context)
                        .doesNotHaveBean(RingDashboardEndpoint.class)
                        .doesNotHaveBean(ReactiveSettings.class));
    }

    @Test
    void isAbsentWithoutAWebServerOrActuator() {
        new ApplicationContextRunner()
                .withConfiguration(BOTH)
                .withPropertyValues(EXPOSED)
                .run(context -> assertThat(context).doesNotHaveBean(Routes.class));
        runner.withClassLoader(new FilteredClassLoader("org.springframework.boot.actuate"))
                .run(context -> assertThat(context).doesNotHaveBean(Routes.class));
    }

    private static List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(RESOURCES)) {
            return all.filter(file ->
                            Files.isRegularFile(file) && !file.toString().endsWith(".imports"))
                    .toList();
        }
    }

    private HttpResponse<String> get(String url) {
        return client.sendAsync(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }
}
