package dev.ringbuffer.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.Rings;
import io.r2dbc.pool.ConnectionPool;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

/** The shop over HTTP. The build gives its server a single event loop, so one that blocks would answer nobody. */
class ShopTest {

    @Nested
    class InJava extends Contract {
        InJava() {
            super("injava");
        }
    }

    @Nested
    class InKotlin extends Contract {
        InKotlin() {
            super("inkotlin");
        }
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Contract implements TransactionExecutionListener {

        private final HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        private final List<TransactionExecution> rollbacks = new CopyOnWriteArrayList<>();

        private final String language;
        private ConfigurableApplicationContext context;
        private Rings rings;
        private int port;

        Contract(String language) {
            this.language = language;
        }

        @BeforeAll
        void start() throws ClassNotFoundException {
            context = SpringApplication.run(Class.forName("dev.ringbuffer.reactive." + language + ".Routes"));
            context.getBean(ConfigurableTransactionManager.class).addListener(this);
            rings = context.getBean(Rings.class);
            port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        }

        @AfterAll
        void stop() {
            context.close();
        }

        @BeforeEach
        void forget() {
            flush();
            Stream.of("failed", "errors", "views", "shipments", "clicks")
                    .forEach(name -> ring(name).clear());
            context.getBean(DatabaseClient.class)
                    .sql("delete from orders; delete from audit")
                    .then()
                    .block();
            rollbacks.clear();
        }

        @Override
        public void afterRollback(TransactionExecution transaction, Throwable failure) {
            rollbacks.add(transaction);
        }

        @Test
        void aResultReachesItsCallerAndAfterTheCommitItsListener() {
            assertThat(get("/place?product=tea").join().body()).isEqualTo("{\"product\":\"tea\"}");
            assertThat(rows("audit")).containsExactly("tea");
            assertThat(ring("errors").size()).isZero();
        }

        @Test
        void anErrorIsCapturedAsOneAndNeverAsAResult() {
            assertThat(get("/place?product=sold-out").join().statusCode()).isEqualTo(500);
            assertThat(ring("errors").snapshot()).containsExactly("sold-out: none left");
            assertThat(rows("audit")).isEmpty();
        }

        @Test
        void aCommitGivesAllEventsOfItsTransactionInOrder() {
            assertThat(get("/checkout?products=tea,milk").join().statusCode()).isEqualTo(200);
            assertThat(rows("audit")).containsExactly("tea", "milk");
            assertThat(ring("shipments").snapshot())
                    .map(String::valueOf)
                    .satisfiesExactly(
                            first -> assertThat(first).contains("tea"),
                            second -> assertThat(second).contains("milk"));
        }

        @Test
        void aRollbackGivesNone() {
            assertThat(get("/checkout?products=tea,sold-out").join().statusCode())
                    .isEqualTo(500);
            assertNoOrderOrShipment();
            assertThat(ring("errors").snapshot()).containsExactly("sold-out: none left");
        }

        @Test
        void aClientThatLeavesGivesNoEventAndNoError() throws Exception {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.getOutputStream()
                        .write("GET /checkout?products=tea,slow HTTP/1.1\r\nHost: shop\r\n\r\n"
                                .getBytes(StandardCharsets.US_ASCII));
                await().until(() -> query(
                                "select cast(contains_uncommitted as varchar) from information_schema.sessions")
                        .contains("TRUE"));
            }
            await().until(() -> !rollbacks.isEmpty());
            assertNoOrderOrShipment();
            assertThat(ring("errors").size()).isZero();
        }

        @Test
        void aStreamGivesJustTheElementsThatWereTaken() {
            get("/checkout?products=a,b,c,d").join();
            assertThat(get("/products?limit=2").join().body()).isEqualTo("[\"a\",\"b\"]");
            assertThat(ring("views").snapshot()).containsExactly("a", "b");
        }

        @Test
        void aStreamsEventsShareTheFateOfItsRowsAlsoWhenItIsCutShort() {
            for (int limit : List.of(1, 2, 1, 2)) {
                get("/place-all?products=a,b,c,slow&limit=" + limit).join();
            }
            await().until(() -> rollbacks.size() == 4);
            assertNoOrderOrShipment();
            get("/place-all?products=a,b,c&limit=9").join();
            assertThat(rows("audit")).containsExactly("a", "b", "c");
            assertThat(ring("errors").size()).isZero();
            await().until(() -> context.getBean(ConnectionPool.class)
                            .getMetrics()
                            .orElseThrow()
                            .acquiredSize()
                    == 0);
        }

        @Test
        void aFailingListenerRollsBackIsRetriedAndLeavesADeadLetter() {
            rings.pause("orders");
            get("/checkout?products=tea,unauditable").join();
            rings.resume("orders");
            assertThat(rows("audit")).isEmpty();
            assertThat(rollbacks).hasSize(2);
            assertThat(ring("failed").snapshot())
                    .hasSize(2)
                    .allSatisfy(letter -> assertThat(((FailedEvent) letter).error())
                            .isInstanceOf(DataIntegrityViolationException.class));
        }

        @Test
        void aListenersValueIsTheReply() {
            get("/checkout?products=tea,milk,tea").join();
            assertThat(get("/sold?product=tea").join().body()).isEqualTo("2");
        }

        @Test
        void theEventLoopServesOthersWhileAResultWaitsForRoom() {
            long rejected = ring("clicks").stats().rejected();
            String loop = get("/click-at-once?link=a").join().body();
            assertThat(loop).startsWith("a on reactor-http-");

            var waiting = get("/click?link=b");
            await().until(() -> Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread -> thread.getName().equals("ringbuffer-writer-clicks")));
            assertThat(get("/click-at-once?link=a").join().body()).isEqualTo(loop);
            assertThat(waiting).isNotDone();

            assertThat(ring("clicks").poll()).isEqualTo("a");
            assertThat(waiting.join().body()).isEqualTo("b");
            assertThat(ring("clicks").snapshot()).containsExactly("b");
            assertThat(ring("clicks").stats().rejected()).isEqualTo(rejected + 1);
        }

        private void assertNoOrderOrShipment() {
            assertThat(rows("orders")).isEmpty();
            assertThat(rows("audit")).isEmpty();
            assertThat(ring("shipments").size()).isZero();
        }

        private CompletableFuture<HttpResponse<String>> get(String path) {
            HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                    .timeout(Duration.ofSeconds(60))
                    .build();
            return client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
        }

        private Ring<Object> ring(String name) {
            return rings.get(name, Object.class);
        }

        private void flush() {
            assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        }

        private List<String> rows(String table) {
            flush();
            return query("select product from " + table);
        }

        private List<String> query(String sql) {
            return context.getBean(DatabaseClient.class)
                    .sql(sql)
                    .mapValue(String.class)
                    .all()
                    .collectList()
                    .block();
        }
    }
}
