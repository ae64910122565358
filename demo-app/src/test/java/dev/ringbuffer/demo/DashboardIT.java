package dev.ringbuffer.demo;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.options.ColorScheme;
import dev.ringbuffer.browser.Tab;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drives the demo's controls and the dashboard beside them, and leaves screenshots in the build directory. */
class DashboardIT {

    private static final Pattern SOME = Pattern.compile("^[1-9]");
    private static final String[] QUICK_STOP = {
        "--server.shutdown=immediate", "--ringbuffer.defaults.consumer.shutdown-timeout=100ms"
    };

    @TempDir
    Path directory;

    private RunningDemo demo;
    private Tab tab;

    @BeforeEach
    void start() {
        demo = new RunningDemo(directory, QUICK_STOP);
        tab = open();
    }

    @AfterEach
    void close() {
        try (RunningDemo last = demo) {
            tab.close();
        }
    }

    @Test
    void aVisitorSeesHowTheModesDifferAndWhatAnOutageDoes() {
        assertThat(tab.find(".card")).hasCount(9);
        tab.in("failed", "summary").click();
        tab.in("trace", "summary").click();
        assertThat(tab.in("failed", ".events")).containsText("None.");
        turnOn(tab, "Steady traffic");
        assertThat(tab.in("ticker", ".legend .handled b")).hasText(SOME);
        assertThat(tab.in("trace", "code").first()).hasText(Pattern.compile("receipt sent for order|orders saved"));

        pausingPricesHoldsUpNothingElse();

        turnOn(tab, "Slow listeners");
        burstKeepsTheFocus();
        assertThat(tab.figure("orders", "rejected")).hasText(SOME);
        assertThat(tab.figure("orders", "overwritten")).hasText("0");
        assertThat(tab.figure("ticker", "overwritten")).hasText(SOME);
        assertThat(tab.figure("ticker", "rejected")).hasText("0");
        assertThat(tab.in("ticker", ".status")).hasText("Losing");

        turnOn(tab, "Database refuses");
        assertThat(tab.find("[data-ring=orders]")).containsText(Pattern.compile("Group db: \\S+ events dead-lettered"));
        assertThat(tab.in("failed", "strong").first()).containsText("The database refuses these orders");

        turnOn(tab, "Database down");
        assertEquals(503, tab.page.request().get(demo.url("/prices/tea")).status());
        tab.in("requests", "summary").click();
        assertThat(tab.in("requests", "code:has-text('/prices/tea')")).containsText("\"status\": 503");
        assertThat(tab.find("[data-ring=orders]")).containsText("Group db: Retrying 1 failed call");
        assertThat(tab.in("trace", ".status")).hasText("History");

        tab.page.setViewportSize(1400, 1240);
        tab.find("h1").scrollIntoViewIfNeeded();
        tab.screenshot("light");
        tab.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        tab.screenshot("dark");
        tab.page.setViewportSize(320, 900);
        tab.assertThatNothingCollides();
        assertEquals(320, tab.page.evaluate("document.documentElement.scrollWidth"));
        tab.screenshot("320-dark");
    }

    /** A look-up in the paused ring waits for 10 s. Polls and orders must go on well within that. */
    private void pausingPricesHoldsUpNothingElse() {
        tab.button("Pause prices").click();
        assertThat(tab.in("prices", ".size")).hasText(SOME);
        Locator offered = tab.figure("orders", "offered");
        for (int poll = 0; poll < 2; poll++) {
            assertThat(offered)
                    .not()
                    .hasText(offered.textContent(), new LocatorAssertions.HasTextOptions().setTimeout(6000));
        }
        tab.button("Resume prices").click();
    }

    private void burstKeepsTheFocus() {
        List<Route> bursts = new ArrayList<>();
        tab.page.route("**/burst*", bursts::add);
        Locator burst = tab.page.getByText("Burst of");
        burst.press("Enter");
        assertThat(burst).isDisabled();
        tab.page.waitForCondition(() -> !bursts.isEmpty());
        bursts.get(0).resume();
        assertThat(burst).isEnabled();
        assertThat(burst).isFocused();
    }

    @Test
    void theSwitchesAreTheServersInEveryTabAndAfterARestart() {
        try (Tab second = open()) {
            second.page.route("**/conditions", route -> {
                if (route.request().method().equals("GET")) {
                    route.abort(); // so this tab clicks without knowing what the first did
                } else {
                    route.resume();
                }
            });
            turnOn(tab, "Steady traffic");
            turnOn(tab, "Slow listeners");
            turnOn(second, "Database down");
            assertEquals(
                    "{\"steady\":true,\"slow\":true,\"databaseDown\":true,\"databaseRefuses\":false,\"mailSlow\":false,\"mailDown\":false}",
                    demo.text("/conditions"));
        }
        assertThat(tab.page.getByLabel("Database down")).isChecked();
        tab.page.reload();
        assertThat(tab.page.getByLabel("Steady traffic")).isChecked();
        assertThat(tab.figure("orders", "offered")).hasText(SOME);

        restartIn(directory.resolve("empty"));
        assertThat(tab.page.locator("input:checked")).hasCount(0);
        assertThat(tab.figure("orders", "offered")).hasText("0");
        assertThat(tab.find("#banner")).isHidden();
        assertThat(tab.page.locator("#feed-gaps")).hasText("The demo started afresh.");
        turnOn(tab, "Slow mail");
        turnOn(tab, "Mail down");
        assertEquals(
                "{\"steady\":false,\"slow\":false,\"databaseDown\":false,\"databaseRefuses\":false,\"mailSlow\":true,\"mailDown\":true}",
                demo.text("/conditions"));
    }

    @Test
    void thePageNamesTheProcessAndShowsWhatARestartRecovered() {
        assertThat(tab.page.locator("#crash code"))
                .hasText("kill -9 " + ProcessHandle.current().pid());
        assertThat(tab.page.locator("#recovered")).isEmpty();
        turnOn(tab, "Database refuses");
        demo.post("/burst?orders=1", "");
        demo.flush();
        turnOn(tab, "Database down");
        demo.post("/burst?orders=1200", "");
        assertThat(tab.page.locator("#feed-orders")).containsText("#1201 ");
        assertThat(tab.page.locator("#saved")).hasText("The database has 0 orders.");

        restartIn(directory);

        assertThat(tab.page.locator("#recovered")).hasText("This start recovered 1,200 orders and 1 dead letter.");
        assertThat(tab.page.locator("#saved")).hasText("The database has 1,200 orders.");
        assertThat(tab.figure("orders", "recovered")).hasText("1,200");
        tab.button("Replay failed").click();
        tab.button("Replay").click();
        assertThat(tab.page.locator("#saved")).hasText("The database has 1,201 orders.");
        demo.post("/burst?orders=1", "");
        assertThat(tab.page.locator("#feed-orders")).containsText(Pattern.compile("^#1202 [^#]+#1201 "));
        assertThat(tab.page.locator("#feed-gaps")).isEmpty();
        tab.screenshot("recovered");
    }

    private void restartIn(Path files) {
        int port = URI.create(demo.url("/")).getPort();
        demo.close();
        assertThat(tab.banner()).containsText("No answer");
        assertThat(tab.page.locator("#pid")).hasText("…");
        demo = new RunningDemo(files, port, QUICK_STOP);
    }

    private Tab open() {
        return new Tab(demo.url("/")).open(demo.url("/")).framed();
    }

    private static void turnOn(Tab tab, String label) {
        tab.page.waitForResponse(
                response -> response.request().method().equals("PATCH"),
                () -> tab.page.getByLabel(label).check());
    }
}
