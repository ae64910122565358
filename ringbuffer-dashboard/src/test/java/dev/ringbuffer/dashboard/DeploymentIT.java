package dev.ringbuffer.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.APIRequestContext;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.RequestOptions;
import dev.ringbuffer.browser.Tab;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.web.context.WebApplicationContext;

/** The ways in which an application may serve the page. The build runs this once on MVC and once on WebFlux. */
class DeploymentIT {

    private static final boolean MVC = !"webflux".equals(System.getProperty("web.stack"));
    private static final String CONTEXT_PATH = MVC ? "server.servlet.context-path" : "spring.webflux.base-path";

    @Test
    void onAManagementPortUnderAnotherBasePathWithTheTokenInTheSession() {
        try (Shop shop = start(
                        Guard.SESSION,
                        "management.server.address=127.0.0.1",
                        "management.server.port=0",
                        "management.endpoints.web.base-path=/manage");
                Tab tab = new Tab(shop.url("/"))) {
            assertEquals(MVC, shop.context instanceof WebApplicationContext);
            assertEquals(System.getProperty("boot.version"), SpringBootVersion.getVersion());
            APIRequestContext http = tab.page.request();
            RequestOptions noRedirects = RequestOptions.create().setMaxRedirects(0);
            assertEquals(
                    302,
                    http.get(shop.url("/manage/ringdashboard/assets/page.js"), noRedirects)
                            .status());

            logIn(tab, shop.url("/manage/ringdashboard"));
            assertEquals(Guard.POLICY, tab.page.reload().headerValue("Content-Security-Policy"));
            RequestOptions withoutToken = RequestOptions.create().setData(Map.of("action", "pause"));
            assertEquals(
                    403,
                    http.post(shop.url("/manage/ringbuffers/orders"), withoutToken)
                            .status());
            pause(tab);

            shop.ring("orders").offer("tea");
            tab.button("Skip orders").click();
            tab.button("Skip").click();
            assertThat(tab.in("orders", ".outcome")).containsText("Skipped 1 ");

            tab.button("Replay failed").click(); // which the application's rules keep for administrators
            tab.button("Replay").click();
            assertThat(tab.in("failed", ".outcome")).containsText("refused (403)");

            tab.page.context().clearCookies();
            assertThat(tab.banner()).containsText("Reload the page to log in");
            tab.banner().getByText("Reload").last().click();
            assertThat(tab.page.locator("[name=password]")).isVisible();
        }
    }

    @Test
    void underAContextPathAndOtherNamesWithTheTokenInACookie() {
        try (Shop shop = start(
                        Guard.COOKIE,
                        CONTEXT_PATH + "=/shop",
                        "management.endpoints.web.path-mapping.ringdashboard=pages/rings",
                        "management.endpoints.web.path-mapping.ringbuffers=buffers");
                Tab tab = new Tab(shop.url("/shop/"))) {
            logIn(tab, shop.url("/shop/actuator/pages/rings"));
            pause(tab);
        }
    }

    @Test
    void withTheTokenSetUpForSinglePageApplications() {
        try (Shop shop = start(Guard.SINGLE_PAGE);
                Tab tab = new Tab(shop.url("/"))) {
            logIn(tab, shop.url("/actuator/ringdashboard"));
            pause(tab);
        }
    }

    @Test
    void readOnlyAtTheRootBehindAProxysPrefix() {
        try (Shop shop = start(
                        Guard.OPEN,
                        "management.endpoints.web.base-path=/",
                        "management.endpoints.access.max-permitted=read-only");
                Tab tab = new Tab(shop.url("/proxy/"))) {
            tab.page.route(
                    "**/proxy/**",
                    route -> route.resume(new Route.ResumeOptions()
                            .setUrl(route.request().url().replace("/proxy/", "/"))));
            shop.ring("orders").offer("tea");
            tab.open(shop.url("/proxy/ringdashboard"));
            assertThat(tab.figure("orders", "handled")).hasText("1");
            assertThat(tab.find("#read-only")).isVisible();
            assertThat(tab.find(".card button:visible")).hasCount(0);
            tab.in("failed", "summary").click();
            assertThat(tab.in("failed", ".events")).containsText("None.");
        }
    }

    @Test
    void withoutTheRingsEndpointThePageNamesTheProperty() {
        try (Shop shop = start(Guard.OPEN, "management.endpoints.web.exposure.include=ringdashboard");
                Tab tab = new Tab(shop.url("/"))) {
            tab.open(shop.url("/actuator/ringdashboard"));
            assertThat(tab.banner()).containsText("Add ringbuffers to management.endpoints.web.exposure.include");
        }
    }

    private static Shop start(Guard guard, String... properties) {
        String[] all = Stream.concat(
                        Stream.of("guard=" + guard, "spring.security.user.password=secret"), Stream.of(properties))
                .toArray(String[]::new);
        return new Shop(List.of(MVC ? MvcSecurity.class : WebFluxSecurity.class), all);
    }

    private static void logIn(Tab tab, String url) {
        tab.open(url);
        tab.page.fill("[name=username]", "user");
        tab.page.fill("[name=password]", "secret");
        tab.page.click("[type=submit]");
        assertThat(tab.find(".card")).hasCount(2);
    }

    private static void pause(Tab tab) {
        tab.button("Pause orders").click();
        assertThat(tab.in("orders", ".status")).hasText("Paused");
        assertThat(tab.find("main")).hasCSS("display", "grid");
    }
}
