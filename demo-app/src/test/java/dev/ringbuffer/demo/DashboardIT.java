package dev.ringbuffer.demo;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.ColorScheme;
import dev.ringbuffer.spring.Rings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Drives the page in the Chromium that {@code CHROMIUM} names or the PATH has, and leaves screenshots in the build directory. */
class DashboardIT {

    private static final Pattern SOME = Pattern.compile("^[1-9]");
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private static Playwright playwright;
    private static Browser browser;
    private final List<String> problems = new CopyOnWriteArrayList<>();
    private Page page;

    @BeforeAll
    static void launch() {
        Path chromium = Stream.concat(
                        Stream.ofNullable(System.getenv("CHROMIUM")).map(Path::of),
                        Stream.of(System.getenv("PATH").split(File.pathSeparator))
                                .flatMap(directory -> Stream.of("chromium", "chromium-browser", "google-chrome")
                                        .map(name -> Path.of(directory, name))))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("Install Chromium, or set CHROMIUM"));
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(List.of(
                                "--disable-gpu",
                                "--disable-quic",
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--disable-sync")));
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }

    @AfterAll
    static void quit() {
        playwright.close();
    }

    @Test
    void aVisitorSeesHowTheModesDiffer() {
        try (RunningDemo demo = new RunningDemo()) {
            open(demo);
            assertThat(page.locator(".card")).hasCount(7);
            page.getByLabel("Steady traffic").check();
            assertThat(in("orders", ".legend .out b")).hasText(SOME);
            assertThat(in("orders", "[data-count=offered]")).hasText(Pattern.compile("^\\d\\d,"));

            page.waitForResponse(
                    "**/conditions", () -> page.getByLabel("Slow listeners").check());
            page.getByText("Burst of").click();
            assertThat(in("orders", "[data-lost=rejected]")).hasText(SOME);
            assertThat(in("orders", "[data-lost=overwritten]")).hasText("0");
            assertThat(in("ticker", "[data-lost=overwritten]")).hasText(SOME);
            assertThat(in("ticker", "[data-lost=rejected]")).hasText("0");

            page.getByLabel("Database down").check();
            assertThat(in("orders", ".listener")).containsText("dead-lettered");
            assertThat(in("failed", ".percent")).hasText("100%");
            screenshot("light");
            Object light = background();
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
            assertNotEquals(light, background());

            in("receipts", ".pause").click();
            assertThat(in("receipts", ".listener")).containsText("paused");
            assertThat(in("receipts", ".percent")).hasText("100%");
            page.setViewportSize(360, 1500);
            in("receipts", ".pause").click();
            assertThat(in("receipts", ".listener")).containsText("running");
            assertEquals(360, page.evaluate("document.documentElement.scrollWidth"));
            screenshot("phone-dark");

            assertEquals(List.of(), problems);
            page.getByLabel("Steady traffic").uncheck();
            demo.post("/conditions", "{\"slow\": false, \"databaseDown\": false}");
        }
        assertThat(page.getByRole(com.microsoft.playwright.options.AriaRole.ALERT))
                .containsText("No answer");
        page.close();
    }

    @Test
    void namesAndEventsStayText() {
        try (RunningDemo demo = new RunningDemo("--spring.application.json={\"ringbuffer.rings\": {\"[" + MARKUP
                + "]\": {\"expose-events\": true}}}")) {
            demo.context.getBean(Rings.class).get(MARKUP, String.class).offer(MARKUP);
            open(demo);
            assertThat(in(MARKUP, "h2")).hasText(MARKUP);
            in(MARKUP, "summary").click();
            assertThat(in(MARKUP, "pre")).containsText(MARKUP);
            assertThat(page.locator("img")).hasCount(0);
            assertTrue(problems.isEmpty(), problems::toString);
            page.close();
        }
    }

    private void open(RunningDemo demo) {
        page = browser.newPage(new Browser.NewPageOptions().setViewportSize(1360, 960));
        page.onPageError(problems::add);
        page.onRequest(request -> {
            if (!request.url().startsWith(demo.url("/"))) {
                problems.add("A request left the demo: " + request.url());
            }
        });
        page.navigate(demo.url("/"));
    }

    private Locator in(String ring, String selector) {
        return page.locator("[data-ring='" + ring + "'] " + selector);
    }

    private Object background() {
        return page.evaluate("getComputedStyle(document.body).backgroundColor");
    }

    private void screenshot(String name) {
        page.screenshot(new Page.ScreenshotOptions()
                .setAnimations(com.microsoft.playwright.options.ScreenshotAnimations.DISABLED)
                .setPath(Path.of(System.getProperty("build.directory"), "screenshots", name + ".png")));
    }
}
