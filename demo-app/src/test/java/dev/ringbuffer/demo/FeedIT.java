package dev.ringbuffer.demo;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Route;
import dev.ringbuffer.browser.Tab;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The front page's live feed, whose {@code EventSource} is cut off and reconnects by itself. */
class FeedIT {

    private static final String RECORDER = """
            window.got = [];
            window.EventSource = class extends EventSource {
              constructor(url) {
                super(url);
                this.addEventListener("message", (message) => got.push(JSON.parse(message.data).id));
                this.addEventListener("gap", (message) => got.push(message.data));
              }
            };""";

    /** Two tabs, so that they wait out the browser's three seconds together. */
    @Test
    void afterACutNoOrderIsDoubledAndAGapIsReported(@TempDir Path directory) throws IOException {
        try (RunningDemo demo = new RunningDemo(directory, "--ringbuffer.rings.orders.capacity=4");
                Cable longCut = new Cable(URI.create(demo.url("/")).getPort());
                Cable shortCut = new Cable(URI.create(demo.url("/")).getPort());
                Tab lapped = open(longCut);
                Tab kept = open(shortCut)) {
            longCut.unplug(); // before its first order
            place(demo, 3);
            assertThat(kept.find("#feed-orders")).containsText("#3 ");
            place(demo, 3);
            assertThat(kept.find("#feed-orders")).containsText("#6 ");
            shortCut.unplug();
            assertThat(kept.find("#feed-state")).hasText("Reconnecting");
            place(demo, 2);

            longCut.plugIn();
            shortCut.plugIn();

            assertThat(kept.find("#feed-orders")).containsText("#8 ");
            assertEquals("1 2 3 4 5 6 7 8", kept.page.evaluate("got.join(' ')"));
            assertThat(lapped.find("#feed-orders")).containsText("#8 ");
            assertEquals("{\"missed\":4,\"reset\":false} 5 6 7 8", lapped.page.evaluate("got.join(' ')"));
            assertThat(lapped.find("#feed-gaps")).hasText("4 missed");
        }
    }

    private static Tab open(Cable cable) {
        Tab tab = new Tab(cable.url());
        tab.page.route("**/actuator/**", Route::abort); // the dashboard is not needed here
        tab.page.addInitScript(RECORDER);
        tab.open(cable.url());
        assertThat(tab.find("#feed-state")).hasText("Live orders");
        return tab;
    }

    private static void place(RunningDemo demo, int orders) {
        demo.post("/burst?orders=" + orders, "");
        demo.flush();
    }
}
