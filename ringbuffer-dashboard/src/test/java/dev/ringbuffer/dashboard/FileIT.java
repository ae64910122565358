package dev.ringbuffer.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import com.microsoft.playwright.Route;
import dev.ringbuffer.browser.Tab;
import dev.ringbuffer.spring.RingListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page shows of rings in files. */
class FileIT {

    static class Groups {
        @RingListener(value = "payments", group = "db")
        void save(String payment) {}

        @RingListener(value = "payments", group = "mail")
        void confirm(String payment) {}
    }

    @TempDir
    Path directory;

    @Test
    void aCardTellsWhatWasRecoveredOrDamagedAndThatItsFileHasFailed() throws IOException {
        try (Shop shop = start()) {
            shop.rings.pause("payments", "mail");
            for (String ring : List.of("payments", "notes")) {
                Stream.of("rent", "water", "power").forEach(shop.rings.get(ring, String.class)::offer);
            }
            await().until(() ->
                    shop.rings.groupStats("payments").get("db").consumer().handled() == 3);
        }
        Path notes = directory.resolve("notes.journal");
        Files.writeString(notes, Files.readString(notes, ISO_8859_1).replace("water", "wafer"), ISO_8859_1);

        try (Shop shop = start();
                Tab tab = new Tab(shop.url("/actuator/")).open(shop.url("/actuator/ringdashboard"))) {
            assertThat(tab.in("payments", ".mode")).hasText("producer-consumer journal in a file");
            assertThat(tab.in("payments", ".file div:visible")).hasText(new String[] {"recovered3", "file1.5 MB"});
            assertThat(tab.in("payments", ".findings li")).hasText("3 events recovered at start-up");
            assertThat(tab.in("payments", ".status")).hasText("OK");
            assertThat(tab.in("payments", ".groups [data-figure=handled]")).hasText(new String[] {"0", "3"});
            assertThat(tab.in("payments", "[data-group=db] [data-figure='finished earlier']:visible"))
                    .hasText("3");
            assertThat(tab.in("payments", "[data-group=mail] [data-figure='finished earlier']"))
                    .isHidden();
            assertThat(tab.in("orders", ".mode")).hasText("producer-consumer");
            assertThat(tab.in("orders", ".file")).isHidden();

            assertThat(tab.in("notes", ".status")).hasText("Damaged");
            assertThat(tab.in("notes", ".file dd:visible")).hasText(new String[] {"2", "4 KB", "1"});
            assertThat(tab.figure("notes", "discarded")).hasText("1");
            assertThat(tab.in("notes", ".findings .warning")).hasText("1 event found damaged at start-up");
            assertThat(tab.in("notes", ".findings .trouble")).hasCount(0);

            Files.delete(notes);
            await().until(() -> !shop.rings.get("notes", String.class).offer("gas"));
            assertThat(tab.in("notes", ".status")).hasText("File failed");
            tab.screenshot("files");
            tab.page.setViewportSize(320, 900);
            tab.assertThatNothingCollides();

            whatARestartRecoversIsNoInflow(shop, tab);
        }
    }

    private static void whatARestartRecoversIsNoInflow(Shop shop, Tab tab) {
        DocumentContext answer = JsonPath.parse(
                tab.page.request().get(shop.url("/actuator/ringbuffers")).text());
        Stream.of("offered", "accepted", "journal.recovered")
                .forEach(count -> answer.set("rings.payments." + count, 900));
        tab.page.route(
                "**/actuator/ringbuffers",
                route -> route.fulfill(new Route.FulfillOptions().setBody(answer.jsonString())));
        assertThat(tab.figure("payments", "recovered")).hasText("900");
        assertEquals("0/s", tab.in("payments", ".legend .in b").textContent());
    }

    private Shop start() {
        return new Shop(
                List.of(MvcSecurity.class, Groups.class),
                "ringbuffer.rings.payments.type=java.lang.String",
                "ringbuffer.rings.payments.journal.directory=" + directory,
                "ringbuffer.rings.payments.journal.size=1536KB",
                "ringbuffer.rings.notes.type=java.lang.String",
                "ringbuffer.rings.notes.journal.directory=" + directory,
                "ringbuffer.rings.notes.journal.size=4KB");
    }
}
