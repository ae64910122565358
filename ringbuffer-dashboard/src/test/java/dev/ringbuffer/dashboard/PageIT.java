package dev.ringbuffer.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.ColorScheme;
import dev.ringbuffer.browser.Tab;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** What the page shows and does, in one application with 200 rings. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageIT {

    static class Mailer {
        @RingListener("mail")
        void send(Object mail) {
            throw new UnsupportedOperationException("No such address");
        }
    }

    static class Groups {
        @RingListener(value = "payments", group = "db")
        void save(Object payment) {
            throw new IllegalStateException("The database is down");
        }

        @RingListener(value = "payments", group = "confirm")
        void confirm(Object payment) {}

        @RingListener(value = "payments", group = "audit")
        void audit(Object payment) {}

        @RingListener(value = "feed", group = MARKUP)
        void index(Object news) {}

        @RingListener(value = "feed", group = "push")
        void push(Object news) {}
    }

    private static final String RINGS = "**/actuator/ringbuffers";
    private static final String MARKUP = "<img src=x onerror=alert(1)> #?";
    private static final Pattern BAD = Pattern.compile("bad");

    @TempDir
    static File dumps;

    private static Shop shop;
    private static Tab tab;

    @BeforeAll
    static void start() {
        Stream<String> named = Stream.of(
                "mail.consumer.max-attempts=-1",
                "payments.journal.enabled=true",
                "payments.groups.db.max-attempts=-1",
                "payments.groups.confirm.after=db",
                "feed.journal.enabled=true",
                "feed.mode=overwrite",
                "feed.capacity=4",
                "feed.groups.push.after=" + MARKUP,
                "requests.mode=overwrite",
                "requests.capacity=4",
                "requests.dump.directory=" + dumps,
                "trace.mode=overwrite",
                "trace.records.memory=64KB",
                "trace.expose-events=true");
        Stream<String> shards = IntStream.rangeClosed(1, 192).mapToObj(shard -> "shard-" + shard + ".capacity=10");
        String markup =
                "spring.application.json={\"ringbuffer.rings\": {\"[" + MARKUP + "]\": {\"expose-events\": true}}}";
        shop = new Shop(
                List.of(MvcSecurity.class, Mailer.class, Groups.class),
                Stream.concat(Stream.of(markup), Stream.concat(named, shards).map(key -> "ringbuffer.rings." + key))
                        .toArray(String[]::new));
        shop.ring("mail").offer("welcome");
        shop.ring("payments").offer("rent");
        tab = new Tab(shop.url("/actuator/"));
    }

    @AfterAll
    static void stop() {
        shop.close();
        tab.close();
    }

    @BeforeEach
    void open() {
        tab.page.unrouteAll();
        tab.page.setViewportSize(1360, 960);
        tab.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
        tab.open(shop.url("/actuator/ringdashboard"));
        assertThat(tab.find(".card")).hasCount(200);
    }

    @Test
    void twoHundredRingsAreAListThatCanBeNarrowed() {
        assertThat(tab.find("#summary")).containsText("200 rings");
        assertThat(tab.find(".body:visible")).hasCount(0);
        assertThat(tab.button("shard-12")).isInViewport();
        IntStream.range(0, 15).forEach(shop.ring("shard-150")::offer);
        tab.find("#only-trouble").check();
        assertThat(tab.in("shard-150", ".why")).hasText("5 events lost in the last 10 s");
        assertThat(tab.button("shard-12")).hasCount(0);
        tab.find("#only-trouble").uncheck();
        unfold("mail");
        tab.screenshot("200-rings");
        Object light = background();
        tab.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        assertNotEquals(light, background());
        tab.page.setViewportSize(320, 900);
        tab.assertThatNothingCollides();
        tab.screenshot("200-rings-320-dark");

        tab.find("#filter").fill("SHARD-10");
        assertThat(tab.find(".unfold").nth(1)).hasText("shard-100");
        tab.page.reload();
        assertThat(tab.find(".card")).hasCount(11);
    }

    @Test
    void deadLettersAreTroubleAndCanBeReadSkippedAndReplayed() {
        unfold("orders", "failed");
        tab.in("failed", "summary").click();
        assertThat(tab.in("failed", ".events")).containsText("None.");
        assertThat(tab.in("orders", "summary")).isHidden();

        shop.orders.down = true;
        Stream.of("tea", "coffee", "cocoa", Map.of("id", Long.MAX_VALUE)).forEach(shop.ring("orders")::offer);
        assertThat(tab.in("orders", ".legend .dead b")).hasText(Pattern.compile("[1-9]"));
        assertThat(tab.figure("orders", "dead-lettered")).hasText("4");
        assertThat(tab.figure("orders", "dead-lettered")).hasClass(BAD);
        assertThat(tab.in("orders", ".status")).hasText("Failing");
        assertThat(tab.in("orders", ".findings .trouble").last())
                .hasText(Pattern.compile("Last error, \\d+ s ago: IllegalStateException in .*#save"));
        assertThat(tab.in("failed", ".findings .trouble")).hasText("4 dead letters waiting");
        assertThat(tab.in("failed", "li:first-child > :is(strong, small, code)"))
                .containsText(new String[] {
                    "IllegalStateException: The database is down", "from orders", "{ \"id\": 9223372036854775807 }"
                });
        shop.orders.down = false;

        tab.button("Skip failed").dblclick();
        assertThat(tab.find("dialog")).containsText("discards the oldest dead letter");
        tab.screenshot("skip");
        tab.page.keyboard().press("Escape");
        tab.button("Skip failed").press("Enter");
        assertThat(tab.button("Cancel")).isFocused();
        tab.page.keyboard().press("Enter");
        assertThat(tab.button("Skip failed")).isFocused();
        tab.button("Skip failed").click();
        tab.button("Skip").click();
        assertThat(tab.in("failed", ".outcome")).hasText("Skipped 1 letter.");

        tab.button("Replay failed").click();
        tab.find("[name=limit]").fill("1");
        tab.find("[name=limit]").press("Enter");
        assertThat(tab.in("failed", ".outcome")).hasText("Handed back 1 dead letter.");
        shop.ring("failed").offer("no letter");
        tab.button("Replay failed").click();
        tab.button("Replay").click();
        assertThat(tab.in("failed", ".outcome")).hasText(Pattern.compile("^Handed back 2 dead letters\\. \\w+"));
        await().untilAsserted(() ->
                assertEquals(List.of("coffee", "cocoa", Map.of("id", Long.MAX_VALUE)), shop.orders.saved));
    }

    /** Last, so that the event grows old while the other tests run. */
    @Test
    @Order(Integer.MAX_VALUE)
    void retryingAndAgeAreTroubleUntilTheCallIsSkipped() {
        unfold("mail");
        assertThat(tab.in("mail", ".findings .trouble"))
                .containsText(new String[] {"Retrying 1 failed call", "The oldest event has waited"});
        shop.rings.pause("mail");
        assertThat(tab.in("mail", ".why")).hasText("Paused. Retrying 1 failed call");
        shop.rings.resume("mail");
        assertThat(tab.figure("mail", "oldest")).hasClass(BAD);
        tab.button("Skip mail").click();
        tab.button("Skip").click();
        assertThat(tab.figure("mail", "failed")).hasText("1");
        assertThat(tab.figure("mail", "retrying")).hasText("0");
    }

    /** Late, for the same reason. */
    @Test
    @Order(Integer.MAX_VALUE - 1)
    void theGroupThatIsBehindIsBlamedAndCanBeSkippedAlone() {
        unfold("payments");
        assertThat(tab.in("payments", "h3")).hasText(new String[] {"audit", "db", "confirm"});
        assertThat(tab.in("payments", ".findings li")).containsText(new String[] {
            "Group db: Retrying 1 failed call", "Group db: The oldest event has waited", "Group confirm: Waiting for db"
        });
        assertThat(tab.in("payments", ".groups .badge")).hasText(new String[] {"OK", "Retrying", "Waiting"});
        assertThat(tab.figure("payments", "lag")).hasText(new String[] {"0", "0", "1"});
        assertThat(tab.in("payments", "[data-group=db] [data-figure=oldest]")).hasClass(BAD);
        assertThat(tab.in("payments", "[data-group=confirm] .bad")).hasCount(0);
        assertThat(tab.in("payments", ".consumer")).isHidden();
        assertThat(tab.in("payments", ".legend span")).containsText(new String[] {"in", "finished by all", "lost"});
        assertThat(tab.button("Skip payments")).hasCount(0);
        tab.screenshot("groups");

        tab.button("Skip group db of payments").click();
        assertThat(tab.find("dialog")).containsText("Skip in the group “db” of the ring “payments”?");
        tab.button("Skip").click();
        assertThat(tab.in("payments", "[data-group=db] .outcome")).hasText("Skipped 1 call.");
        assertThat(tab.in("payments", ".groups [data-figure=handled]")).hasText(new String[] {"1", "0", "1"});
        assertThat(tab.in("payments", ".why")).hasText("Group db: 1 event failed in the last 10 s");
    }

    @Test
    void aGroupIsPausedAloneAndWhatItMissesIsToldUnderItsName() {
        tab.find("#filter").fill("feed");
        tab.find("#as-list").uncheck();
        tab.page.setViewportSize(320, 900);
        tab.button("Pause group " + MARKUP + " of feed").press("Enter");
        assertThat(tab.button("Resume group " + MARKUP + " of feed")).isFocused();
        assertThat(tab.in("feed", ".groups .badge")).hasText(new String[] {"Paused", "Waiting"});
        assertThat(tab.button("Pause group push of feed")).isVisible();

        IntStream.range(0, 10).forEach(shop.ring("feed")::offer);
        assertThat(tab.in("feed", ".findings .trouble")).hasText(new String[] {
            "Group " + MARKUP + ": 6 events missed in the last 10 s",
            "Group push: 6 events missed in the last 10 s, waiting for " + MARKUP
        });
        assertThat(tab.figure("feed", "missed")).hasText(new String[] {"6", "6"});
        assertThat(tab.in("feed", ".after").last()).hasText("after " + MARKUP);
        assertThat(tab.find("img")).hasCount(0);
        tab.assertThatNothingCollides();
        tab.screenshot("groups-320");

        tab.button("Resume all groups of feed").click();
        assertThat(tab.figure("feed", "handled").last()).hasText("4");
    }

    @Test
    void aHistorysOverwritingIsNormalAndItCanBeDumped() {
        unfold("requests");
        IntStream.range(0, 10).forEach(shop.ring("requests")::offer);
        assertThat(tab.figure("requests", "overwritten")).hasText("6");
        assertThat(tab.figure("requests", "overwritten")).not().hasClass(BAD);
        assertThat(tab.in("requests", ".status")).hasText("History");
        assertThat(tab.in("requests", ".legend .lost")).hasText("lost 0/s");

        assertThat(tab.in("requests", ".actions button")).hasText(new String[] {"Dump"});
        tab.button("Dump requests").click();
        assertThat(tab.in("requests", ".outcome")).containsText("Written to " + dumps);
        tab.button("Dump requests").click();
        assertThat(tab.in("requests", ".outcome")).containsText("less than dump.min-interval ago (429)");
    }

    @Test
    void namesEventsAndRecordsAreText() {
        shop.ring(MARKUP).offer(MARKUP);
        shop.ring(MARKUP).offer(new FailedEvent("trace", "none", "a record".getBytes(UTF_8), new Error(MARKUP)));
        shop.rings.records("trace").write("Grüße, <b>tea</b>".getBytes(UTF_8));
        shop.rings.records("trace").write(new byte[] {0, 1, (byte) 0xff});
        unfold(MARKUP, "trace");
        tab.in(MARKUP, "summary").click();
        tab.in("trace", "summary").click();
        assertThat(tab.in(MARKUP, "code")).containsText(new String[] {"a record", MARKUP});
        assertThat(tab.in(MARKUP, "strong")).hasText("Error: " + MARKUP);
        assertThat(tab.in("trace", "code")).hasText(new String[] {"3 bytes: 00 01 ff", "Grüße, <b>tea</b>"});
        assertThat(tab.find("img, code b")).hasCount(0);
    }

    @Test
    void eachButtonHasItsOwnNameAndKeepsTheFocus() {
        unfold("orders", "mail");
        assertThat(tab.button("Pause mail")).isVisible();
        tab.button("Pause orders").press("Enter");
        assertThat(tab.button("Resume orders")).isFocused();
        tab.page.keyboard().press("Enter");
        assertThat(tab.button("Pause orders")).isFocused();
    }

    @Test
    void aServerThatHangsOrRefusesGetsABannerThatStaysInSight() {
        List<Route> hanging = new ArrayList<>();
        tab.page.route(RINGS, hanging::add);
        tab.button("shard-192").scrollIntoViewIfNeeded();
        assertThat(tab.banner()).containsText("No answer from the server. The figures are from");
        assertThat(tab.banner()).isInViewport();
        assertThat(tab.find("h1")).not().isInViewport();
        tab.screenshot("banner");

        hanging.remove(0).resume();
        assertThat(tab.find("#banner")).isHidden();
        tab.page.waitForCondition(() -> !hanging.isEmpty());
        hanging.remove(0).fulfill(new Route.FulfillOptions().setStatus(401));
        assertThat(tab.banner()).containsText("Reload the page to log in");
    }

    @Test
    void ringsComeAndGoAndHugeFiguresFitAPhone() {
        String name = "aRingWithALongNameThatHasNoPlaceWhereItCouldBreak";
        tab.page.setViewportSize(320, 900);
        tab.find("#filter").fill("a");
        editAnswers(answer -> {
            Stream.of("offered", "lost.*", "consumer.handled", "consumer.deadLettered", "consumer.replayed", "size")
                    .forEach(figure -> answer.set("rings.mail." + figure, 9_876_543));
            answer.set("rings.mail.offered", 9_876_543_210_987L);
            answer.set("rings", Map.of(name, answer.<Object>read("rings.mail")));
        });
        assertThat(tab.find(".unfold")).hasText(new String[] {name});
        tab.find("#as-list").uncheck();
        assertThat(tab.figure(name, "offered")).hasText("9.877T");
        tab.assertThatNothingCollides();
        tab.screenshot("huge-320");
    }

    private void editAnswers(Consumer<DocumentContext> edit) {
        DocumentContext answer = JsonPath.parse(
                tab.page.request().get(shop.url("/actuator/ringbuffers")).text());
        edit.accept(answer);
        tab.page.route(RINGS, route -> route.fulfill(new Route.FulfillOptions().setBody(answer.jsonString())));
    }

    private void unfold(String... rings) {
        Stream.of(rings).forEach(ring -> tab.in(ring, ".unfold").click());
    }

    private Object background() {
        return tab.page.evaluate("getComputedStyle(document.body).backgroundColor");
    }
}
