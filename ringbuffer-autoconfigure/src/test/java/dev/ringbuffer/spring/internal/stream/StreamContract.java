package dev.ringbuffer.spring.internal.stream;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.Mode;
import dev.ringbuffer.autoconfigure.Apps;
import dev.ringbuffer.journal.Entry;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import dev.ringbuffer.spring.internal.stream.Browser.Event;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.slf4j.LoggerFactory;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** What a stream does in either web stack. One application serves all tests, and the last one closes it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class StreamContract {

    @RestController
    static class Feed {
        volatile EventStream.Of<?> stream;

        @GetMapping("/feed")
        EventStream feed(@RequestParam(required = false) String after) {
            return stream.after(after);
        }

        @GetMapping("/entity")
        ResponseEntity<EventStream> entity() {
            return ResponseEntity.ok(stream);
        }

        @ExceptionHandler
        String explain(IllegalStateException error) {
            return error.getMessage();
        }

        @GetMapping("/later")
        Mono<EventStream> later() {
            return Mono.just(stream);
        }
    }

    record Sale(String customerName, String secret) {}

    record Receipt(String customerName) {}

    public static class Unwritable {
        public String getValue() {
            throw new IllegalStateException("secret");
        }
    }

    private static final String THREADS = "ringbuffer-stream-";
    private static final String LARGE = "x".repeat(64 * 1024);
    private static final Duration OFTEN = Duration.ofMillis(20);

    ConfigurableApplicationContext context;
    Journal<Object> journal;

    private final List<Browser> browsers = new ArrayList<>();
    private final Queue<ILoggingEvent> logged = new ConcurrentLinkedQueue<>();
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            logged.add(event);
        }
    };

    abstract SpringApplicationBuilder onItsServer(SpringApplicationBuilder application);

    @BeforeAll
    void start() {
        context = onItsServer(Apps.application(Feed.class))
                .properties(
                        "spring.main.lazy-initialization=true",
                        "management.tracing.sampling.probability=0",
                        "server.compression.enabled=true",
                        "server.compression.mime-types=text/event-stream",
                        "server.compression.min-response-size=1",
                        "server.tomcat.connection-timeout=1h",
                        "spring.mvc.async.request-timeout=1ms",
                        "spring.jackson.property-naming-strategy=SNAKE_CASE")
                .run();
        appender.start();
        rootLogger().addAppender(appender);
    }

    @AfterAll
    void stop() {
        rootLogger().detachAppender(appender);
        context.close();
    }

    @BeforeEach
    void newJournal() {
        newJournal(8);
    }

    /** So every test shows that a closed journal leaves no thread, and that no client's leaving is logged. */
    @AfterEach
    void leavesNoThreadAndNoComplaint() throws IOException {
        journal.close();
        for (Browser browser : browsers) {
            browser.close();
        }
        browsers.clear();
        eventually(() -> threads(THREADS).isEmpty());
        assertThat(complaints()).isEmpty();
    }

    @Test
    void sendsTheKeptEventsAndThenNewOnesWithTheirIds() throws IOException {
        offer("text", new Receipt("Zoë"));
        Browser browser = open();
        offer(7);

        List<Event> events = List.of(browser.next(), browser.next(), browser.next());
        assertThat(events).extracting(Event::data).containsExactly("text", "{\"customer_name\":\"Zoë\"}", "7");
        assertThat(events).extracting(Event::name).containsOnly("message");
        assertThat(events).extracting(Event::id).isEqualTo(ids());
        assertThat(browser.headers)
                .containsEntry("Content-Type", "text/event-stream;charset=UTF-8")
                .containsEntry("Cache-Control", "no-store")
                .doesNotContainKey("ETag");
    }

    @Test
    void textCannotForgeAField() throws IOException {
        offer("a\n\nid: 1\revent: gap\r\ndata: b\n", "", " :c", "é€😀".repeat(9000));
        Browser browser = open();

        assertThat(browser.next()).isEqualTo(new Event("message", ids().get(0), "a\n\nid: 1\nevent: gap\ndata: b\n"));
        assertThat(browser.data(3)).containsExactly("", " :c", "é€😀".repeat(9000));
    }

    @Test
    void theHeaderWinsOverAStartIdAndThatOverFromNow() throws IOException {
        serve(EventStream.of(journal).fromNow());
        offer("a", "b", "c");
        String afterA = "GET /feed?after=" + ids().get(0);

        assertThat(request(afterA).next().data()).isEqualTo("b");
        assertThat(request(afterA, "Last-Event-ID: " + ids().get(1)).next().data())
                .isEqualTo("c");
        Browser withoutId = request("GET /feed?after=");
        offer("d");
        assertThat(withoutId.next().data()).isEqualTo("d");
    }

    @Test
    void aClientFromNowThatIsCutOffBeforeItsFirstEventMissesAndRepeatsNothing() throws IOException {
        serve(EventStream.of(journal).fromNow());
        offer("old");
        Browser first = open();
        assertThat(first.frame().data()).isNull();
        first.close();
        offer("meanwhile");

        assertThat(reconnect(first).next().data()).isEqualTo("meanwhile");
    }

    @Test
    void aGapIsReportedOnce() throws IOException {
        offer(0);
        Browser first = open();
        first.next();
        first.close();
        IntStream.rangeClosed(1, 20).forEach(this::offer);

        Browser second = reconnect(first);
        assertThat(second.next()).extracting(Event::name, Event::data).containsExactly("gap", gap(12, false));
        assertThat(reconnect(second).next().data()).isEqualTo("13");
        assertThat(second.data(2)).containsExactly("13", "14");
    }

    @Test
    void anUnknownIdIsAResetAndIsNotEchoed() throws IOException {
        offer("a");
        Browser browser = request("GET /feed?after=x%0Adata:%20forged%0A%0A");

        assertThat(browser.data(2)).containsExactly(gap(0, true), "a");
    }

    @Test
    void whileWritersLapAClientEachEventIsSentOnceOrCountedAsMissed() throws IOException {
        int count = 200_000;
        Browser browser = open();
        browser.frame();
        CompletableFuture<?> writer =
                CompletableFuture.runAsync(() -> IntStream.range(0, count).forEach(journal::offer));

        for (int expected = 0, frames = 1; expected < count; frames++) {
            Event event = browser.next();
            if (event.name().equals("gap")) {
                expected += JsonPath.<Integer>read(event.data(), "missed");
            } else {
                assertThat(event.data()).isEqualTo(String.valueOf(expected++));
            }
            browser = frames % 25 == 0 ? reconnect(browser) : browser;
        }
        writer.join();
        assertThat(browser.lastEventId).isEqualTo(journal.end());
    }

    @Test
    void aUserSeesOnlyHerEventsAndThoseOfOthersMakeNoGap() throws IOException {
        serve(EventStream.of(journal)
                .map(Sale.class::cast)
                .filter(sale -> sale.customerName().equals("ann"))
                .map(sale -> new Receipt(sale.customerName())));
        offer(new Sale("ann", "1"), new Sale("bob", "2"));
        Browser first = open();
        assertThat(first.next().data()).isEqualTo("{\"customer_name\":\"ann\"}");
        for (int round = 0; round < 4; round++) {
            String before = journal.end();
            offer(new Sale("bob", "3"), new Sale("bob", "4"), new Sale("bob", "5"));
            assertThat(first.frame().data()).isNull();
            assertThat(first.lastEventId).isNotEqualTo(before);
        }
        offer(new Sale("ann", "6"));

        assertThat(reconnect(first).next())
                .extracting(Event::name, Event::id)
                .containsExactly("message", journal.end());
    }

    @Test
    void anEventThatCannotBeSentIsAGapAndIsLoggedOnce() throws IOException {
        serve(EventStream.of(journal).filter(event -> !(event instanceof String text) || Integer.parseInt(text) > 0));
        offer("secret", new Unwritable(), "secret", new Unwritable(), "1");

        for (Browser browser : List.of(open(), open())) {
            assertThat(browser.data(4)).containsOnly(gap(1, false));
            assertThat(browser.next().data()).isEqualTo("1");
        }
        assertThat(complaints())
                .satisfiesExactly(
                        line -> assertThat(line).contains("filter or map", "'feed'", "NumberFormatException"),
                        line -> assertThat(line).contains("Unwritable as JSON"))
                .noneMatch(line -> line.contains("secret"));
    }

    @Test
    void heartbeatsFindAClientThatIsGoneAndItsRequestIsObserved() throws IOException {
        serve(EventStream.of(journal).heartbeat(OFTEN));
        Browser browser = request("GET /later");
        while (browser.comments < 2) {
            assertThat(browser.frame().data()).isNull();
        }
        assertThat(threads(THREADS)).hasSize(1);

        browser.close();

        eventually(() -> threads(THREADS).isEmpty());
        eventually(() ->
                context.getBean(MeterRegistry.class).find("http.server.requests").tag("uri", "/later").timers().stream()
                                .mapToLong(Timer::count)
                                .sum()
                        == 1);
    }

    @Test
    void aClosedJournalEndsItsStreamsAfterItsLastEvent() throws IOException {
        Browser browser = open();
        offer("last");
        journal.close();

        for (Browser each : List.of(browser, open())) {
            assertThat(each.next().data()).isEqualTo("last");
            assertThat(each.next()).isNull();
        }
    }

    @Test
    void compressionHoldsNoEventBack() throws IOException {
        Browser browser = open("Accept-Encoding: gzip");
        assertThat(browser.headers).containsEntry("Content-Encoding", "gzip");
        for (String text : List.of("a", "b")) {
            offer(text);
            assertThat(browser.next().data()).isEqualTo(text);
        }
    }

    @Test
    void aHeadRequestOpensNoStream() throws IOException {
        Browser browser = request("HEAD /feed");

        assertThat(browser.status).isEqualTo("200");
        assertThat(browser.headers.get("Content-Type")).startsWith("text/event-stream");
        assertThat(threads(THREADS)).isEmpty();
    }

    @Test
    void aChildContextsCloseEndsNoStream() throws IOException {
        Browser browser = open();
        try (GenericApplicationContext child = new GenericApplicationContext(context)) {
            child.refresh();
        }
        offer("still here");

        assertThat(browser.next().data()).isEqualTo("still here");
    }

    @Test
    void aClientThatReadsAgainGoesOnWhereItWas() throws IOException {
        newJournal(1000);
        Browser browser = stuckBrowser(150);
        journal.close();

        assertThat(browser.data(150)).allMatch(LARGE::equals);
        assertThat(browser.next()).isNull();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aThousandStreamsAndOneThatIsStuckCostOneThreadAndDelayNoShutdown() throws IOException {
        newJournal(1000);
        int before = ManagementFactory.getThreadMXBean().getThreadCount();
        stuckBrowser(500);
        serve(EventStream.of(journal).fromNow());
        List<Browser> readers = new ArrayList<>();
        while (readers.size() < 999) {
            readers.add(open());
        }
        offer("for all");
        for (Browser reader : readers) {
            assertThat(reader.next().data()).isEqualTo("for all");
        }
        int after = ManagementFactory.getThreadMXBean().getThreadCount();
        assertThat(threads(THREADS)).hasSize(1);
        assertThat(after - before).isLessThan(100);

        long began = System.nanoTime();
        context.close();

        System.out.printf(
                "Threads: %d, then %d. Closed in %d ms.%n", before, after, (System.nanoTime() - began) / 1_000_000);
        assertThat(logged).extracting(ILoggingEvent::getMessage).contains("Graceful shutdown complete");
    }

    /** One that has read nothing, and for which the server has stopped taking events since every buffer is full. */
    private Browser stuckBrowser(int largeEvents) throws IOException {
        AtomicInteger taken = new AtomicInteger();
        serve(EventStream.of(journal).filter(event -> taken.incrementAndGet() > 0));
        Browser browser = open();
        IntStream.range(0, largeEvents).forEach(i -> offer(LARGE));
        AtomicInteger seen = new AtomicInteger();
        await().pollInterval(Duration.ofMillis(100))
                .until(() -> taken.get() > 0 && seen.getAndSet(taken.get()) == taken.get());
        assertThat(taken).hasValueLessThan(largeEvents);
        return browser;
    }

    private void newJournal(int capacity) {
        journal =
                Journal.builder("feed").mode(Mode.OVERWRITE).capacity(capacity).build();
        serve(EventStream.of(journal));
    }

    void serve(EventStream.Of<?> stream) {
        context.getBean(Feed.class).stream = stream;
    }

    void offer(Object... events) {
        Stream.of(events).forEach(journal::offer);
    }

    private List<String> ids() {
        return journal.read(null, 100).entries().stream().map(Entry::id).toList();
    }

    Browser open(String... headers) throws IOException {
        return request("GET /feed", headers);
    }

    private Browser reconnect(Browser earlier) throws IOException {
        Browser browser = open("Last-Event-ID: " + earlier.lastEventId);
        browser.lastEventId = earlier.lastEventId;
        return browser;
    }

    private Browser request(String line, String... headers) throws IOException {
        Browser browser =
                new Browser(context.getEnvironment().getProperty("local.server.port", Integer.class), line, headers);
        browsers.add(browser);
        return browser;
    }

    private static String gap(int missed, boolean reset) {
        return "{\"missed\":" + missed + ",\"reset\":" + reset + "}";
    }

    /** What has been logged at WARN or above since the last call. */
    private List<String> complaints() {
        List<String> lines = new ArrayList<>();
        for (ILoggingEvent event = logged.poll(); event != null; event = logged.poll()) {
            if (event.getLevel().isGreaterOrEqual(Level.WARN)) {
                var error = event.getThrowableProxy();
                lines.add(event.getFormattedMessage() + (error == null ? "" : " " + error.getMessage()));
            }
        }
        return lines;
    }

    private static Logger rootLogger() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }

    @Test
    void aStreamInAResponseEntityIsRefusedWithTheFix() throws Exception {
        assertThat(Apps.get(context, "/entity").body()).startsWith("Return the EventStream itself");
    }
}
