package dev.ringbuffer.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.Rings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.actuate.web.exchanges.HttpExchangeRepository;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.util.AopTestUtils;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"spring.config.name=recipes", "spring.datasource.url=jdbc:h2:mem:recipes;MODE=PostgreSQL"})
class RecipesTest {

    /** Without the one recipe that needs a directory. */
    @SpringBootConfiguration
    @EnableAutoConfiguration
    @ComponentScan(excludeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = BlackBox.class))
    static class Application {}

    @Autowired
    Rings rings;

    @Autowired
    JdbcTemplate jdbc;

    @Test
    void viewsAreInsertedOnceAndABadOneFailsAlone(@Autowired PageViews views) {
        views.insert(List.of(views.viewed("/a"))); // as if a commit's answer had been lost
        views.viewed("/too-long-for-its-column");
        views.viewed("/b");

        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();

        assertThat(jdbc.queryForList("select path from views order by path", String.class))
                .containsExactly("/a", "/b");
        assertThat(rings.get("bad-views", FailedEvent.class).size()).isEqualTo(1);
    }

    @Test
    void theAuditLogHasTheUser(@Autowired Accounts accounts) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setUserPrincipal(() -> "teller");
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
        accounts.close("savings");
        RequestContextHolder.resetRequestAttributes();
        assertThatIllegalArgumentException().isThrownBy(() -> accounts.close("savings"));

        assertThat(rings.get("audit", Auditor.Entry.class).snapshot())
                .extracting(entry -> List.of(entry.user(), entry.action(), entry.arguments(), entry.succeeded()))
                .containsExactly(
                        List.of("teller", "Accounts#close", "[savings]", true),
                        List.of("system", "Accounts#close", "[savings]", false));
    }

    @Test
    void bootRecordsExchangesInTheRing(@Autowired HttpExchangeRepository exchanges, @Autowired Environment environment)
            throws Exception {
        for (String path : List.of("/first", "/second")) {
            URI uri = URI.create("http://127.0.0.1:" + environment.getProperty("local.server.port") + path);
            HttpClient.newHttpClient()
                    .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding());
            await().until(() -> exchanges.findAll().stream()
                    .anyMatch(exchange -> exchange.getRequest().getUri().equals(uri)));
        }
        assertThat(exchanges.findAll())
                .extracting(exchange -> exchange.getRequest().getUri().getPath())
                .containsExactly("/second", "/first");
    }

    @Test
    void lookUpsAreAnsweredByKey(@Autowired Customers customers) {
        rings.pause("names");
        List<CompletableFuture<String>> names =
                LongStream.of(2, 9, 1).mapToObj(customers::nameOf).toList();
        rings.resume("names");
        assertThat(names).extracting(CompletableFuture::join).containsExactly("Tea Ltd", null, "Cocoa Ltd");
    }

    @Test
    void publishersNeedNoChange(@Autowired ApplicationEventPublisher events, @Autowired Welcome welcome) {
        events.publishEvent(new Welcome.SignedUp("new@example.com"));
        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        assertThat(welcome.outbox).containsExactly("Welcome, new@example.com");
    }

    @Test
    void positionsAreUpsertedInOrder() {
        assertEveryVehicleEndsOnItsLastPosition(rings, jdbc);
    }

    static void assertEveryVehicleEndsOnItsLastPosition(Rings rings, JdbcTemplate jdbc) {
        Ring<Positions.Position> ring = rings.get("positions", Positions.Position.class);
        ring.offer(new Positions.Position("a name that is too long for its column", 0, 0));
        IntStream.range(0, 5_000).forEach(i -> ring.offer(new Positions.Position("v" + i % 50, i / 100.0, 0)));

        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        assertThat(jdbc.queryForList("select latitude from positions", Double.class))
                .hasSize(50)
                .allMatch(latitude -> latitude >= 49.5);
    }

    @Test
    void onlyTheLatestQuoteOfEachSymbolIsPushed(
            @Autowired Quotes quotes, @Autowired ConfigurableApplicationContext context) {
        List<Object> pushed = new CopyOnWriteArrayList<>();
        context.addApplicationListener(ApplicationListener.forPayload(pushed::add));
        rings.pause("quotes");
        quotes.quote("TEA", 1);
        quotes.quote("COCOA", 2);
        quotes.quote("TEA", 3);
        rings.resume("quotes");

        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        assertThat(pushed).containsExactly(new Quotes.Quote("TEA", 3), new Quotes.Quote("COCOA", 2));
    }

    @Test
    void aPausedLedgerHoldsUpTheMailAndNotTheStatistics(@Autowired Payments proxy) {
        Payments payments = AopTestUtils.getTargetObject(proxy);
        rings.pause("payments", "ledger");
        proxy.pay("Ann", 250);
        await().until(() -> payments.revenue.sum() == 250);
        assertThat(payments.outbox).isEmpty();

        rings.resume("payments", "ledger");
        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        assertThat(payments.booked).containsExactly(new Payments.Payment("Ann", 250));
        assertThat(payments.outbox).containsExactly("Thank you, Ann");
    }

    @Test
    void aUserGetsOnlyTheTextOfHerOwnNotices(@Autowired WebApplicationContext context) throws Exception {
        MockHttpServletResponse response = MockMvcBuilders.webAppContextSetup(context)
                .build()
                .perform(MockMvcRequestBuilders.get("/notices").principal(() -> "ann"))
                .andReturn()
                .getResponse();
        Ring<Notices.Notice> notices = rings.get("notices", Notices.Notice.class);
        notices.offer(new Notices.Notice("bob", "Overdue", "call him"));
        notices.offer(new Notices.Notice("ann", "Shipped", "late again"));

        await().until(() -> response.getContentAsString().contains("data: {\"text\":\"Shipped\"}"));
        assertThat(response.getContentAsString()).doesNotContain("Overdue");
    }

    @Test
    void oneTenantsFullRingHoldsUpNoOther(@Autowired Webhooks webhooks) {
        assertThat(webhooks.submit(new Webhooks.Webhook(1, "first"))).isTrue();
        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        rings.pause("webhooks-1");
        assertThat(IntStream.range(0, 1001)
                        .filter(i -> webhooks.submit(new Webhooks.Webhook(1, "more")))
                        .count())
                .isEqualTo(1000);

        assertThat(webhooks.submit(new Webhooks.Webhook(2, "hello"))).isTrue();
        webhooks.offboard(2);
        assertThat(webhooks.sent).extracting(Webhooks.Webhook::body).containsExactly("first", "hello");
    }
}
