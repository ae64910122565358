package dev.ringbuffer.browser;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A tab with cookies of its own. Closing it fails the test if a script failed, a policy was broken or a request
 * strayed.
 */
public final class Tab implements AutoCloseable {

    private static final String COLLISIONS = """
            root => {
              const texts = [...root.querySelectorAll(".card :is(h2, h3, .after, .badge, .mode, dt, dd, .percent, .size, .legend span, .actions button)")]
                .filter(node => node.checkVisibility())
                .map(node => {
                  const range = new Range();
                  range.selectNodeContents(node);
                  return { text: node.textContent, box: range.getBoundingClientRect(), card: node.closest(".card").getBoundingClientRect() };
                });
              const overlap = (a, b) => Math.min(a.right, b.right) > Math.max(a.left, b.left)
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
              return [
                ...(root.scrollWidth > root.clientWidth ? ["the page scrolls sideways"] : []),
                ...texts.filter(({ box, card }) => box.left < card.left || box.right > card.right).map(({ text }) => `${text} leaves its card`),
                ...texts.flatMap((a, i) => texts.slice(0, i).filter(b => overlap(a.box, b.box)).map(b => `${a.text} is on ${b.text}`)),
              ];
            }""";

    public final Page page = Chromium.BROWSER.newPage(new Browser.NewPageOptions().setViewportSize(1360, 960));
    private final List<String> problems = new ArrayList<>();
    private Locator dashboard = page.locator("html");

    /** Every request must begin with {@code home}. */
    public Tab(String home) {
        page.onPageError(problems::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                problems.add(message.text());
            }
        });
        page.onRequest(request -> {
            if (!request.url().startsWith(home)) {
                problems.add("A request strayed to " + request.url());
            }
        });
    }

    public Tab open(String url) {
        page.navigate(url);
        return this;
    }

    /** From now on, looks for the dashboard in the page's frame. */
    public Tab framed() {
        dashboard = page.frameLocator("iframe").locator("html");
        return this;
    }

    public Locator find(String selector) {
        return dashboard.locator(selector);
    }

    public Locator in(String ring, String selector) {
        return find("[data-ring='" + ring + "'] " + selector);
    }

    public Locator figure(String ring, String label) {
        return in(ring, "[data-figure='" + label + "']");
    }

    /** By the name that a screen reader says. */
    public Locator button(String name) {
        return dashboard.getByRole(
                AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(name).setExact(true));
    }

    public Locator banner() {
        return dashboard.getByRole(AriaRole.ALERT);
    }

    public void assertThatNothingCollides() {
        assertEquals(List.of(), dashboard.evaluate(COLLISIONS));
    }

    public void screenshot(String name) {
        page.screenshot(new Page.ScreenshotOptions()
                .setPath(Path.of(System.getProperty("build.directory"), "screenshots", name + ".png")));
    }

    @Override
    public void close() {
        page.close();
        assertEquals(List.of(), problems);
    }
}
