package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.DocumentContext;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringBootVersion;
import org.springframework.jdbc.core.JdbcTemplate;

class DemoApplicationTest {

    private static RunningDemo demo;

    @BeforeAll
    static void start(@TempDir Path directory) {
        demo = new RunningDemo(directory);
    }

    @AfterAll
    static void stop() {
        demo.close();
    }

    @Test
    void runsOnTheBootVersionThatTheBuildAskedFor() {
        assertThat(SpringBootVersion.getVersion())
                .isEqualTo(System.getProperty("boot.version", SpringBootVersion.getVersion()));
        assertThat(demo.json("/actuator/health").read("components.ringBuffers.status", String.class))
                .isEqualTo("UP");
    }

    @Test
    void anOrderReachesTheDatabaseAndItsRequestTheHistory() {
        assertThat(demo.post("/orders", "{\"product\": \"o'long\", \"quantity\": 2}")
                        .statusCode())
                .isEqualTo(202);
        demo.flush();
        assertThat(demo.context
                        .getBean(JdbcTemplate.class)
                        .queryForList("select quantity from orders where product = ?", Integer.class, "o'long"))
                .containsExactly(2);
        await().untilAsserted(() -> assertThat(demo.json("/actuator/ringbuffers/requests/events")
                        .<List<String>>read("events[?(@.status == 202)].path"))
                .contains("/orders"));
    }

    @Test
    void anOrderThatComesAgainIsSavedOnce() throws InterruptedException {
        Order order = demo.context.getBean(OrderService.class).place("mate", 3);
        demo.flush();

        demo.context.getBean(OrderWriter.class).save(List.of(order));

        assertThat(demo.context
                        .getBean(JdbcTemplate.class)
                        .queryForList("select id from orders where product = 'mate'", Long.class))
                .containsExactly(order.id());
    }

    @Test
    void theHistoryHasAnAsynchronousRequestOnceWithItsLastStatus() {
        demo.post("/conditions", "{\"slow\": false, \"databaseDown\": true}");
        demo.text("/prices/sugar");
        demo.post("/conditions", "{\"slow\": false, \"databaseDown\": false}");
        await().untilAsserted(() -> assertThat(demo.json("/actuator/ringbuffers/requests/events")
                        .<List<Integer>>read("events[?(@.path == '/prices/sugar')].status"))
                .containsExactly(503));
    }

    @Test
    void afterABurstTheRowsAreTheHandledEventsAndTheCountsBalance() {
        demo.post("/actuator/ringbuffers/orders", "{\"action\": \"pause\"}");
        demo.post("/burst?orders=10000", "");
        assertThat(demo.json("/actuator/ringbuffers/orders").read("fill", Double.class))
                .isEqualTo(1);
        demo.post("/actuator/ringbuffers/orders", "{\"action\": \"resume\"}");
        demo.post("/burst?orders=20000", "");
        demo.flush();

        for (String name : List.of("orders", "receipts")) {
            DocumentContext ring = demo.json("/actuator/ringbuffers/" + name);
            ToLongFunction<String> count = path -> ring.read(path, Long.class);
            assertThat(count.applyAsLong("lost.rejected")).isPositive();
            assertThat(count.applyAsLong("offered"))
                    .isGreaterThanOrEqualTo(30_000)
                    .isEqualTo(Stream.of("accepted", "lost.rejected")
                            .mapToLong(count)
                            .sum())
                    .isEqualTo(Stream.of(name.equals("orders") ? "groups.db.handled" : "consumer.handled", "lost.total")
                            .mapToLong(count)
                            .sum());
            assertThat(count.applyAsLong("accepted"))
                    .isEqualTo(Stream.of("consumed", "lost.overwritten", "lost.discarded", "size")
                            .mapToLong(count)
                            .sum());
        }
        assertThat(demo.json("/orders/count").read("rows", Long.class))
                .isEqualTo(orders("groups.db.handled"))
                .isEqualTo(orders("groups.mail.handled"));
    }

    @Test
    void whileMailIsDownOrdersAreSavedAndTheirMailWaits() {
        demo.flush();
        long before = orders("groups.mail.handled");
        demo.send("PATCH", "/conditions", "{\"mailDown\": true}");
        demo.post("/burst?orders=3", "");
        await().until(() -> orders("groups.db.handled") == before + 3 && orders("groups.mail.retrying") > 0);
        assertThat(orders("groups.mail.handled")).isEqualTo(before);

        demo.send("PATCH", "/conditions", "{\"mailDown\": false}");
        demo.flush();
        assertThat(orders("groups.mail.handled")).isEqualTo(before + 3);
    }

    private static long orders(String count) {
        return demo.json("/actuator/ringbuffers/orders").read(count, Long.class);
    }

    @Test
    void concurrentPriceLookUpsShareOneQuery() {
        demo.post("/actuator/ringbuffers/prices", "{\"action\": \"pause\"}");
        List<CompletableFuture<String>> replies = Stream.of("tea", "cocoa", "tea", "milk")
                .map(product -> CompletableFuture.supplyAsync(
                        () -> demo.text("/prices/" + product), task -> new Thread(task).start()))
                .toList();
        await().until(() -> demo.json("/actuator/ringbuffers/prices").read("size", Integer.class) == 4);
        demo.post("/actuator/ringbuffers/prices", "{\"action\": \"resume\"}");
        String tea = "{\"product\":\"tea\",\"cents\":250,\"sharedBy\":4}";
        assertThat(replies)
                .extracting(CompletableFuture::join)
                .containsExactly(tea, "{\"product\":\"cocoa\",\"cents\":290,\"sharedBy\":4}", tea, "");
    }

    @Test
    void theTraceHasWhatTheListenersDid() {
        demo.post("/burst?orders=1", "");
        demo.flush();
        List<String> records =
                demo.json("/actuator/ringbuffers/trace/events?limit=2").read("events");
        assertThat(records.stream()
                        .map(record -> new String(Base64.getDecoder().decode(record), StandardCharsets.UTF_8)))
                .contains("1 orders saved")
                .anyMatch(text -> text.startsWith("receipt sent for order "));
    }

    @Test
    void eachSensorsReadingsAreLoggedInOrderAndItsLatestIsShown() {
        demo.post("/readings?count=10000", "");
        demo.flush();

        DocumentContext board = demo.json("/sensors");
        assertThat(board.<List<Integer>>read("logs.*.outOfOrder")).hasSize(50).containsOnly(0);
        assertThat(board.<List<Integer>>read("latest.*.number"))
                .isEqualTo(board.read("logs.*.lastNumber"))
                .isEqualTo(board.read("logs.*.readings"));
        assertThat(demo.json("/actuator/ringbuffers/latest").read("lost.rejected", Long.class))
                .isZero();
    }

    @Test
    void refusesBadInputAndSaysWhy() {
        assertThat(demo.post("/burst?orders=999999999", ""))
                .extracting(HttpResponse::statusCode)
                .isEqualTo(400);
        assertThat(demo.post("/orders", "{\"product\": \"tea\"}").body()).contains("a quantity of 1 or more");
    }
}
